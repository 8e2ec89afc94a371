# A core in use is taken away, then all but one, and then they come back.
start

# Off and on again between two samples: the kernel has unpinned the task that lives there.
victim=$(cpu_of probe-b)
set_online 0 "$victim"
set_online 1 "$victim"
eventually runs_as_planned

victim=$(cpu_of probe-a)
set_online 0 "$victim"
eventually event core_offline "cpu $victim is offline"
eventually runs_on "$(echo 1 2 3 4 5 | tr -d "$victim")"

# As `nvpmodel -m 3` does.
set_online 1 "$victim"
set_online 0 1 2
eventually runs_on 3 4 5

# The kernel has unpinned whatever ran on Denver.
set_online 1 1 2
set_online 0 3 4 5
eventually event core_online 'cpu 2 is online'
eventually runs_on 1 2
check service_is NRestarts 0
check json '[.tasks[] | .failed + .missed] | max <= 3' tasks

# Even the governor of a cluster that is offline at the end is put back.
set_online 1 3 4 5
set_online 0 1 2
systemctl stop haofd
left_as
