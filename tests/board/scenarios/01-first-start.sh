# From a fresh installation and a fresh boot, the service runs its plan and leaves no trace.
check service_is ActiveState inactive
check service_is UnitFileState disabled
same "$(cat $CPUS/online)" 0,3-5
check not test -e $CPUS/cpu1/cpufreq

since=$(journal_cursor)
start
same "$(cat $CPUS/online)" 0-5
check cpufreq_is 0 scaling_governor userspace
check cpufreq_is 1 scaling_governor userspace
check json '.running and .profile == "jetson-tx2" and .source == "board"' status
check event overhead 'measured as [0-9.]+ us at the top step, and plans allow for it'
check says 'cores in service' service StatusText
same "$(cat /proc/"$(service MainPID)"/task/*/status | grep Cpus_allowed_list | cut -f 2 | uniq)" 0

check says 'uid=0 capabilities=0 oom=0 usr=read-only' result_of probe-a
check says 'uid=65534 capabilities=0 oom=0' result_of probe-c
eventually says 'words=57 matches=118 ' result_of search

# The kernel's statistics show each cluster at its planned steps, and otherwise at rest.
set_cpufreq 0 stats/reset 1
set_cpufreq 1 stats/reset 1
cp /run/plan /run/plan.before
sleep 16
same "$(plan)" "$(cat /run/plan.before)"
for cluster in "$A57" "$DENVER"; do
    planned=$(awk -v cpus="$cluster" 'index(cpus, $2) { print $3 }' /run/plan | sort -nu)
    visited=$(cpufreq "${cluster%% *}" stats/time_in_state | awk '$2 > 0 { print $1 }')
    echo "cpus $cluster: planned" $planned, visited $visited
    check says "^$(echo "${planned:-345600}" | tail -n 1)$" echo "$visited"
    same "$(echo "$visited" | grep -vxF "$(printf '%s\n345600' "${planned:-345600}")")" ""
done

# Neither the PMIC's 100 C nor another zone or rail was taken for the CPUs'.
check json '.rows | length > 0 and all(.celsius == 40 and .cpu_watts == 1.838)' history
check says '"running": ?true' su -s /bin/sh -c 'haofctl status --json' nobody
lost_nothing

systemctl stop haofd
check service_is Result success
same "$(cat /sys/module/l4tsim/parameters/rseq_calls)" 0
left_as
same "$(journalctl --quiet --unit haofd --priority warning --after-cursor "$since")" ""

# Outside the unit glibc does call rseq. The older boot's filter stops that before it is counted.
haofd --version
same "$(cat /sys/module/l4tsim/parameters/rseq_calls)" $((L4T == 32))
