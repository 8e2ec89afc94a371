# `haofctl profile` borrows both clusters' clocks, and gives them back.
configure
haofctl profile --task probe-a --runs 1 >/run/profile
check grep -E 'denver' /run/profile
check grep -E '345\.6' /run/profile
left_as
