# A stop undoes only the daemon's own changes. What the operator has set meanwhile stays.
configure_core '1, 2'
echo 'lift_rt_throttling = true' >>$CONFIG
add_task probe 4s 100ms 'command = ["/board/probe"]'

# Denver is on already, so switching it on changes nothing that its state could show.
systemctl start haofd
set_online 1 1 2
echo 900000 >$RT_RUNTIME
systemctl stop haofd
same "$(cat $CPUS/online $RT_RUNTIME | xargs)" '0-5 900000'
check cpufreq_is 1 scaling_governor schedutil
echo 950000 >$RT_RUNTIME

# nvpmodel need not write to a core that is as it wants it.
nvpmodel 3
systemctl start haofd
check online_is 0-5
record_nvpmodel 0
systemctl stop haofd
check online_is 0-5

# The same holds after a crash, for what was set before it and after it.
nvpmodel 3
haofd &
sleep 2
set_online 1 1
kill -KILL $!
sleep 1
set_cpufreq 1 scaling_governor performance
haofd --restore
check online_is 0-1,3-5
check cpufreq_is 1 scaling_governor performance

# Settings that were saved without stamps, as the first release saves them, all go back.
nvpmodel 0
set_cpufreq 1 scaling_governor userspace
echo -1 >$RT_RUNTIME
printf '%s\n' 'online 1 0' 'online 2 0' 'governor 1 schedutil 2035200' 'rt_runtime_us 950000' \
    >/run/haof/settings
haofd --restore
left_as
