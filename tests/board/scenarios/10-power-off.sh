# The paper's set-up: one core of each kind, and the rest switched off, if the kernel agrees.
start 'cores = [1, 3]' 'power_off_unused = true'
same "$(cat $CPUS/online)" 0-1,3

# What cannot be put back is reported, and kept for the next attempt.
stage refuse_hotplug 1
systemctl stop haofd
check says 'cannot switch cpu 1 back off' haofd --restore
stage refuse_hotplug 0
haofd --restore
left_as

stage refuse_hotplug 1
start 'cores = [1, 3]' 'power_off_unused = true'
check event hotplug 'cpu 1 cannot be switched on'
check event hotplug 'cpu 4 cannot be switched off'
check runs_on 3
lost_nothing
systemctl stop haofd
stage refuse_hotplug 0
left_as
