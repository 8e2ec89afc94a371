# At boot the daemon waits for NVIDIA's services, so what they set is what it puts back.
add_unit nvpmodel Type=oneshot 'ExecStart=/bin/sleep 10' \
    "ExecStart=/bin/sh -c 'echo performance >$CPUS/cpu0/cpufreq/scaling_governor'"
configure
add_unit boot ExecStart=/bin/true '[Unit]' 'Wants=haofd.service nvpmodel.service'
systemctl start boot
eventually runs_as_planned
check not event governor
systemctl stop haofd
check cpufreq_is 0 scaling_governor performance
