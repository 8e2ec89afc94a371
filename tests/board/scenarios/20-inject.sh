# `haofctl inject` reaches the registers and the memory of an arm64 process.
printf '%s\n' '[[task]]' 'name = "a"' 'builtin = "blowfish"' 'period = "9s"' 'wcet = "1s"' >"$CONFIG"
check json '.tasks[0] | .loud + .silent > 0 and .masked > 0' inject --target registers --count 40
check json '.tasks[0].silent > 0' inject --target memory --count 12
left_as
