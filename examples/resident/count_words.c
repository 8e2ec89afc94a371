/* A resident task that counts the lines and words of each job's input.
 *
 *     cc count_words.c $(pkg-config --cflags haof-task) -o count_words
 */
#include <ctype.h>
#include <haof/task.h>
#include <stdio.h>

static int serve_run(haof_task* task) {
    unsigned char block[4096];
    char result[64];
    unsigned long lines = 0;
    unsigned long words = 0;
    int in_word = 0;
    ssize_t size;

    while ((size = haof_task_read(task, block, sizeof block)) > 0) {
        for (ssize_t i = 0; i < size; ++i) {
            lines += block[i] == '\n';
            words += !in_word && !isspace(block[i]);
            in_word = !isspace(block[i]);
        }
    }
    if (size < 0) {
        return -1;
    }
    size = snprintf(result, sizeof result, "%lu lines, %lu words\n", lines, words);
    return haof_task_done(task, 0, result, (size_t)size);
}

static int serve(void) {
    haof_task task;
    haof_job job;
    int next;

    if (haof_task_open(&task) != 0) {
        return -1;
    }
    /* Costly set-up, such as loading a model, goes here: it counts against no job's budget. */
    if (haof_task_ready(&task) != 0) {
        return -1;
    }
    while ((next = haof_task_next(&task, &job)) == 1) {
        if (serve_run(&task) != 0) {
            return -1;
        }
    }
    return next;
}

int main(void) {
    if (serve() != 0) {
        perror("count_words");
        return 1;
    }
    return 0;
}
