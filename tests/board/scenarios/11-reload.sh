# A reload applies a right configuration and refuses a wrong one, in the same process.
start
daemon=$(service MainPID)

configure 'cores = [1, 2]'
systemctl reload haofd
eventually runs_on 1 2

configure 'cores = [7]'
check not systemctl reload haofd
kill -HUP "$daemon"
eventually event reload_refused
eventually runs_on 1 2

check service_is MainPID "$daemon"
lost_nothing
systemctl stop haofd
left_as
