# The watchdog goes hungry when either the dispatch thread or the control thread alone stalls.
freezer=/sys/fs/cgroup/freezer/stall
mkdir -p $freezer
trap 'echo THAWED >$freezer/freezer.state' EXIT
start

for thread in dispatch control; do
    daemon=$(service MainPID)
    case $thread in
        dispatch) grep -l haof-dispatch /proc/"$daemon"/task/*/comm | cut -d / -f 5 ;;
        control) echo "$daemon" ;;
    esac >$freezer/tasks
    echo FROZEN >$freezer/freezer.state
    eventually service_is Result watchdog
    echo THAWED >$freezer/freezer.state
    eventually service_is SubState running
    check not service_is MainPID "$daemon"
done
eventually runs_as_planned
systemctl stop haofd
left_as
