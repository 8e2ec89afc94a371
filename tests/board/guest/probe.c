/* probe [--resident]: a task whose result says where and how it ran, by the kernel's account. */
#define _GNU_SOURCE
#include <linux/capability.h>
#include <sched.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

static int number_in(const char* path) {
    int number = -1;
    FILE* file = fopen(path, "r");
    if (file != NULL) {
        if (fscanf(file, "%d", &number) != 1) {
            number = -1;
        }
        fclose(file);
    }
    return number;
}

/* -1 unless it may run on one only. */
static int pinned_cpu(void) {
    cpu_set_t allowed;
    sched_getaffinity(0, sizeof allowed, &allowed);
    return CPU_COUNT(&allowed) == 1 ? sched_getcpu() : -1;
}

static unsigned capabilities(void) {
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
    struct __user_cap_data_struct sets[2];
    return syscall(SYS_capget, &header, sets) == 0 ? sets[0].permitted | sets[1].permitted : ~0U;
}

static int describe(char* text, size_t size) {
    char clock[80];
    snprintf(clock, sizeof clock, "/sys/devices/system/cpu/cpu%d/cpufreq/scaling_cur_freq",
             sched_getcpu());
    return snprintf(text, size, "cpu=%d khz=%d fifo=%d uid=%u capabilities=%x oom=%d usr=%s\n",
                    pinned_cpu(), number_in(clock), sched_getscheduler(0) == SCHED_FIFO, getuid(),
                    capabilities(), number_in("/proc/self/oom_score_adj"),
                    access("/usr", W_OK) == 0 ? "writable" : "read-only");
}

int main(int argc, char** argv) {
    char line[200];
    (void)argv;
    if (argc == 1) {
        describe(line, sizeof line);
        return fputs(line, stdout) == EOF;
    }
    for (puts("ready"); fflush(stdout) == 0 && fgets(line, sizeof line, stdin) != NULL;) {
        const int length = describe(line, sizeof line);
        printf("done 0 %d\n%s", length, line);
    }
    return 0;
}
