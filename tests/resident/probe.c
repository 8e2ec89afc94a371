/* Misbehaves as a user's task might: it prints, reads standard input, calls out of turn, and reads
 * only three bytes of each input. Those are its result, and the run's number is its status. */
#include <haof/task.h>
#include <stdio.h>

int main(void) {
    haof_task task;
    haof_job job;
    char start[3];
    int next;

    if (haof_task_open(&task) != 0 || haof_task_ready(&task) != 0) {
        return 1;
    }
    if (puts("stray") < 0 || fflush(stdout) != 0 || getchar() != EOF) {
        return 2;
    }
    if (haof_task_done(&task, 0, "", 0) != -1 || errno != EINVAL) {
        return 3;
    }
    while ((next = haof_task_next(&task, &job)) == 1) {
        const ssize_t size = haof_task_read(&task, start, sizeof start);
        if (size < 0 || haof_task_next(&task, &job) != -1 ||
            haof_task_done(&task, 256, "", 0) != -1 ||
            haof_task_done(&task, (int)job.run, start, (size_t)size) != 0) {
            return 4;
        }
    }
    return next == 0 ? 0 : 5;
}
