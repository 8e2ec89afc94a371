# With the configuration as it is shipped, --observe records and changes nothing.
cp /usr/share/haof/haof.toml $CONFIG
echo 'HAOFD_OPTIONS="--observe"' >/etc/default/haofd
stage a57_temp 55000
systemctl start haofd
sleep 20

same "$(cat $CPUS/online)" 0,3-5
check cpufreq_is 0 scaling_governor schedutil
same "$(processes)" haofd
check json '[.rows[] | select(.cpu == 3)] | length > 10 and all(.celsius == 55)' history
check json '[.cores[] | {(.cpu | tostring): .damage.total}] | add | .["3"] > .["1"] and .["1"] > 0' wear
systemctl reload haofd
sleep 4
check service_is SubState running
systemctl stop haofd
left_as
