# However the daemon ends, the machine is put back, no task is left, and the wear carries over.
configure 'lift_rt_throttling = true'
printf '#!/bin/sh\ntrap "" TERM HUP\necho ready\nwhile read -r _; do echo done 0 0; done\nwhile :; do sleep 9; done\n' >/run/linger
chmod +x /run/linger
cat >>$CONFIG <<'END'
[[task]]
name = "linger"
command = ["/run/linger"]
resident = true
period = "8s"
wcet = "400ms"
END
# Time to look at the machine between a death and the restart.
override_unit RestartSec=30
systemctl start haofd
wear=0

runs_and_wears_on() {
    eventually service_is SubState running
    check json "[.cores[].damage.total] | add >= $wear" wear
    sleep 12
    same "$(cat $RT_RUNTIME) $(cat $CPUS/online)" '-1 0-5'
    check says linger processes
    check says haof-worker worker_cgroups
    check json "[.cores[].damage.total] | add > $wear" wear
    wear=$(total_wear)
}

for ending in KILL:signal STOP:watchdog; do
    runs_and_wears_on
    kill -"${ending%:*}" "$(service MainPID)"
    eventually service_is SubState auto-restart
    check service_is Result "${ending#*:}"
    left_as
done
runs_and_wears_on
check service_is NRestarts 2
systemctl stop haofd
left_as

# Without systemd to clear up, the tasks still end, and the next start restores.
haofd &
sleep 12
kill -KILL $!
sleep 4
same "$(processes)$(worker_cgroups)" ""
check cpufreq_is 0 scaling_governor userspace
haofd --duration 4s
check event restore
left_as
