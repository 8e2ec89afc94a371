# Others change the limits and the governor under the daemon.
start 'min_mhz = 1400'
check runs_between 1420800 2035200 "$A57 $DENVER"

# nvpmodel's caps are not steps.
set_cpufreq 0 scaling_max_freq 1200000
set_cpufreq 1 scaling_max_freq 1200000
eventually event limits 'a57 may only run from 345.6 MHz to 1113.6 MHz'
eventually runs_between 345600 1113600 "$A57 $DENVER"

# jetson_clocks raises the minimum to the maximum.
for cpu in 0 1; do
    set_cpufreq $cpu scaling_max_freq 2035200
    set_cpufreq $cpu scaling_min_freq 2035200
done
eventually event limits 'denver may only run from 2035.2 MHz'
eventually runs_between 2035200 2035200 "$A57 $DENVER"
set_cpufreq 0 scaling_min_freq 345600
set_cpufreq 1 scaling_min_freq 345600

# NVIDIA's boot script may finish after the daemon has started.
set_cpufreq 0 scaling_governor performance
set_cpufreq 1 scaling_governor performance
eventually event governor 'a57 to the performance governor'
eventually event governor 'denver to the performance governor'
check cpufreq_is 0 scaling_governor userspace
check cpufreq_is 1 scaling_governor userspace
eventually runs_as_planned
check not event clock_stuck
lost_nothing

# That governor was the last that anybody else chose, so it is the one to go back.
systemctl stop haofd
check cpufreq_is 0 scaling_governor performance
