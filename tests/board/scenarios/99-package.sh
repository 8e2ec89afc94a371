# An upgrade keeps the configuration and the history. Removal stops the service first.
same "$(cd / && md5sum -c /var/lib/dpkg/info/haof.md5sums | grep -v ': OK$')" ""
check test -s /usr/share/doc/haof/libraries/libcpupower-dev

start
systemctl enable haofd
cp $CONFIG /run/mine
daemon=$(service MainPID)
wear=$(total_wear)

dpkg --install --force-confold /board/haof-next.deb
check cmp $CONFIG /run/mine
check not service_is MainPID "$daemon"
eventually runs_as_planned
check json "[.cores[].damage.total] | add > $wear" wear
check json '[.rows[].run] | unique == [1, 2]' events

dpkg --remove haof
left_as
check cmp $CONFIG /run/mine
check not test -L /etc/systemd/system/multi-user.target.wants/haofd.service

dpkg --purge haof
check not test -e $CONFIG
check test -s /var/lib/haof/history.db
