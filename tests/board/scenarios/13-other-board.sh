# On a board that is no TX2, profile = "auto" takes the clusters and the sensor from sysfs.
cp /board/compatible /run/compatible
trap 'cat /run/compatible >/board/compatible' EXIT
printf 'acme,gadget\0' >/board/compatible

set_online 1 1 2
before=$(settings)
start
check json '.profile == "generic" and [.cores[].cpu] == [1, 2, 3, 4, 5]' status
check json 'all(.rows[]; .celsius == 40)' history
lost_nothing
systemctl stop haofd
left_as "$before"
