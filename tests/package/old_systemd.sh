#!/usr/bin/env bash
# old_systemd.sh UNIT: systemd ignores a directive that it does not know, and the virtual board's
# knows more than a TX2's. Add one here only if it is in src/core/load-fragment-gperf.gperf.m4 at
# systemd's tag v229, with the values that it took then.
set -euo pipefail

known='Unit\.(Description|Documentation|After|Before|Wants|RequiresMountsFor)=.*
Service\.Type=(simple|forking|oneshot|notify)
Service\.Exec(Start|StartPre|StartPost|Reload|Stop|StopPost)=-?/.*
Service\.(Environment|EnvironmentFile|SyslogIdentifier|WorkingDirectory)=.*
Service\.(TimeoutStartSec|TimeoutStopSec|WatchdogSec|RestartSec)=[0-9]+
Service\.(StartLimitInterval|StartLimitBurst|OOMScoreAdjust|UMask)=-?[0-9]+
Service\.Restart=(no|always|on-failure|on-abnormal)
Service\.RestartPreventExitStatus=[0-9 ]+
Service\.KillMode=(control-group|mixed)
Service\.(NoNewPrivileges|PrivateTmp|PrivateDevices|ProtectHome)=(yes|no)
Service\.ProtectSystem=(yes|full)
Service\.TasksMax=([0-9]+|infinity)
Service\.CapabilityBoundingSet=(CAP_(CHOWN|DAC_OVERRIDE|DAC_READ_SEARCH|FOWNER|IPC_LOCK|KILL|NET_BIND_SERVICE|SETGID|SETPCAP|SETUID|SYS_NICE|SYS_RESOURCE) ?)+
Install\.WantedBy=.*'

directives=$(awk '/^\[/ { section = substr($0, 2, length($0) - 2); next }
                  !/^(#|$)/ { print section "." $0 }' "$1")
grep -qx 'Service.Type=notify' <<<"$directives"
if grep -vxE "$known" <<<"$directives"; then
    echo "systemd 229 may not know the above"
    exit 1
fi
