# The kernel's limit on real-time work is cut under the daemon, to less than one task needs.
start 'cores = [1, 2]'
echo 50000 >$RT_RUNTIME
eventually event rt_throttling 'limited to 50 ms in every 1 s'
eventually event shed

echo 950000 >$RT_RUNTIME
eventually event readmit
eventually runs_as_planned
lost_nothing
