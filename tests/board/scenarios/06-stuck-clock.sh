# Frequency writes succeed and do nothing.
set_cpufreq 0 scaling_governor userspace
set_cpufreq 0 scaling_setspeed 1881600
stage clock_stuck 1
start 'cores = [3, 4, 5]'
eventually event clock_stuck 'a57 ignores frequency writes and stays at 1881.6 MHz'
eventually runs_between 1881600 1881600 "$A57"

stage clock_stuck 0
eventually event clock_free
eventually runs_between 345600 1728000 "$A57"
lost_nothing

# The user had the userspace governor too, and gets their frequency back.
systemctl stop haofd
check cpufreq_is 0 scaling_governor userspace
check cpufreq_is 0 scaling_cur_freq 1881600
