# The daemon starts and stops while the kernel throttles. The user's own limit must outlast both.
set_cpufreq 0 scaling_max_freq 1881600
stage throttle_khz 1000000
eventually cpufreq_is 0 scaling_max_freq 1000000
start 'cores = [1, 2, 3, 4, 5]'
check event limits 'to 960 MHz'
check runs_between 345600 960000 "$A57 $DENVER"

# Too slow for every task: some are shed, and come back when it eases.
set_online 0 2 3 4
stage throttle_khz 400000
eventually event shed
stage throttle_khz 1500000
eventually runs_on 1 5
set_online 1 3 4

systemctl stop haofd
stage throttle_khz 0
eventually cpufreq_is 0 scaling_max_freq 1881600
set_cpufreq 0 scaling_max_freq 2035200
left_as

# Nor is a throttled frequency taken for the one that the user asked of the userspace governor.
set_cpufreq 0 scaling_governor userspace
set_cpufreq 0 scaling_setspeed 2035200
stage throttle_khz 1000000
eventually cpufreq_is 0 scaling_cur_freq 960000
haofd --duration 1s
stage throttle_khz 0
eventually cpufreq_is 0 scaling_cur_freq 2035200
