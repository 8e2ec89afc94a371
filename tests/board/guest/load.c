/* load ROLE [NUMBER]: the programs that scenarios load the board with.
 *
 *   burn MICROSECONDS   takes that much CPU time in all, its own start included
 *   crowd COUNT         that many sleeping processes, which end with the first
 *   resident            a resident task that does nothing
 *   stray               a resident task whose first run starts a helper in a session of its own
 *   wait4 MICROSECONDS  prints the microseconds that wait4 reports for a child that burns so many
 *   credentials         fails unless it can take on nobody's rights to files
 */
#define _GNU_SOURCE
#include <grp.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/fsuid.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static int burn(long microseconds) {
    struct timespec used = {0, 0};
    while (used.tv_sec * 1000000 + used.tv_nsec / 1000 < microseconds) {
        for (volatile int spin = 0; spin < 2000; ++spin) {
        }
        clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    }
    return 0;
}

static int crowd(long count) {
    while (--count > 0 && fork() != 0) {
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    return pause();
}

/* The helper writes the scheduling policy that it was born with, and the one it has after the run.
 */
static void start_stray(void) {
    if (fork() != 0) {
        wait(NULL);
        return;
    }
    const int born_with = sched_getscheduler(0);
    if (setsid() < 0 || fork() != 0) {
        _exit(0);
    }
    usleep(50000);
    FILE* report = fopen("/srv/stray", "w");
    if (report != NULL) {
        fprintf(report, "fifo=%d then fifo=%d\n", born_with == SCHED_FIFO,
                sched_getscheduler(0) == SCHED_FIFO);
        fclose(report);
    }
    _exit(pause());
}

static int serve(int with_stray) {
    char request[200];
    for (puts("ready"); fflush(stdout) == 0 && fgets(request, sizeof request, stdin) != NULL;) {
        if (with_stray) {
            start_stray();
            with_stray = 0;
        }
        puts("done 0 0");
    }
    return 0;
}

static int print_reported_time(long microseconds) {
    struct rusage usage;
    if (fork() == 0) {
        _exit(burn(microseconds));
    }
    return wait4(-1, NULL, 0, &usage) < 0 ||
           printf("%ld\n", usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) < 0;
}

/* setfsuid and setfsgid report only the id that was in force before the call. */
static int take_credentials(void) {
    const gid_t nobody = 65534;
    setfsgid(nobody);
    setfsuid(nobody);
    return setgroups(1, &nobody) != 0 || setfsuid(0) != (int)nobody || setfsgid(0) != (int)nobody;
}

int main(int argc, char** argv) {
    const char* role = argc > 1 ? argv[1] : "";
    const long number = argc > 2 ? atol(argv[2]) : 0;
    return strcmp(role, "burn") == 0          ? burn(number)
           : strcmp(role, "crowd") == 0       ? crowd(number)
           : strcmp(role, "resident") == 0    ? serve(0)
           : strcmp(role, "stray") == 0       ? serve(1)
           : strcmp(role, "wait4") == 0       ? print_reported_time(number)
           : strcmp(role, "credentials") == 0 ? take_credentials()
                                              : 2;
}
