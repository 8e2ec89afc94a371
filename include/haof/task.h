/* Resident tasks for haofd: programs that start once and then serve one run after another.
 *
 *     haof_task task;
 *     haof_job job;
 *     if (haof_task_open(&task) != 0) return 1;
 *     ... set-up ...
 *     if (haof_task_ready(&task) != 0) return 1;
 *     while (haof_task_next(&task, &job) == 1) {
 *         ... haof_task_read(&task, buffer, sizeof buffer), then compute ...
 *         if (haof_task_done(&task, 0, result, result_bytes) != 0) return 1;
 *     }
 *
 * The protocol, on standard input and output, with numbers in decimal:
 *
 *     task:   ready\n
 *     haofd:  run <job> <run> <input_bytes>\n<input>      for each run, until end of file
 *     task:   done <status> <result_bytes>\n<result>
 *
 * C99 or C++, with nothing to link. The functions allocate nothing, carry on after signals, and
 * on failure return -1 and set errno: EPROTO for a malformed or truncated request, EINVAL for a
 * call out of turn. One thread at a time may use a haof_task.
 */
#ifndef HAOF_TASK_H
#define HAOF_TASK_H

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/types.h>
#include <unistd.h>

/* Describes one run. All runs of a job get the same input and must give the same result. */
typedef struct haof_job {
    uint64_t number; /* 0, 1, ... since haofd started; a process may see only some of them */
    uint64_t run;    /* 0, 1 or 2 within the job */
    uint64_t input_bytes;
} haof_job;

/* Holds the connection to haofd. Its members are private, as is every name that ends in '_'. */
typedef struct haof_task {
    int requests_;
    int replies_;
    int running_;
    uint64_t input_left_;
    size_t begin_;
    size_t end_;
    char buffer_[4096];
} haof_task;

#ifdef __cplusplus
#define HAOF_CAST_(type, value) static_cast<type>(value)
#else
#define HAOF_CAST_(type, value) ((type)(value))
#endif

static inline int haof_fail_(int error) {
    errno = error;
    return -1;
}

static inline int haof_private_copy_(int descriptor) {
#ifdef F_DUPFD_CLOEXEC
    return fcntl(descriptor, F_DUPFD_CLOEXEC, 3);
#else /* Strict C99 hides F_DUPFD_CLOEXEC. */
    const int copy = fcntl(descriptor, F_DUPFD, 3);
    return copy < 0 || fcntl(copy, F_SETFD, FD_CLOEXEC) < 0 ? -1 : copy;
#endif
}

static inline int haof_redirect_(int descriptor, int target) {
    while (dup2(target, descriptor) < 0) {
        if (errno != EINTR) {
            return -1;
        }
    }
    return 0;
}

/* Returns 1 once the buffer holds a byte, 0 at end of file, or -1 on failure. */
static inline int haof_fill_(haof_task* task) {
    while (task->begin_ == task->end_) {
        const ssize_t got = read(task->requests_, task->buffer_, sizeof task->buffer_);
        if (got > 0) {
            task->begin_ = 0;
            task->end_ = HAOF_CAST_(size_t, got);
        } else if (got == 0 || errno != EINTR) {
            return got == 0 ? 0 : -1;
        }
    }
    return 1;
}

/* Within a request, end of file is an error. */
static inline int haof_need_byte_(haof_task* task) {
    const int filled = haof_fill_(task);
    return filled == 1 ? 0 : haof_fail_(filled == 0 ? EPROTO : errno);
}

static inline int haof_expect_(haof_task* task, const char* text) {
    for (; *text != '\0'; ++text) {
        if (haof_need_byte_(task) != 0) {
            return -1;
        }
        if (task->buffer_[task->begin_++] != *text) {
            return haof_fail_(EPROTO);
        }
    }
    return 0;
}

static inline int haof_parse_number_(haof_task* task, uint64_t* number, char terminator) {
    int has_digit = 0;
    *number = 0;
    while (haof_need_byte_(task) == 0) {
        const char next = task->buffer_[task->begin_++];
        const uint64_t digit = HAOF_CAST_(uint64_t, next - '0');
        if (next == terminator && has_digit) {
            return 0;
        }
        if (digit > 9 || *number > (UINT64_MAX - digit) / 10) {
            return haof_fail_(EPROTO);
        }
        *number = *number * 10 + digit;
        has_digit = 1;
    }
    return -1;
}

/* Consumes at most `limit` buffered bytes of the run's input, and returns their count. */
static inline size_t haof_consume_(haof_task* task, size_t limit) {
    size_t count = task->end_ - task->begin_;
    count = count < limit ? count : limit;
    count = count < task->input_left_ ? count : HAOF_CAST_(uint32_t, task->input_left_);
    task->begin_ += count;
    task->input_left_ -= count;
    return count;
}

static inline int haof_write_(const haof_task* task, const char* bytes, size_t size) {
    while (size > 0) {
        const ssize_t written = write(task->replies_, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= HAOF_CAST_(size_t, written);
        } else if (errno != EINTR) {
            return -1;
        }
    }
    return 0;
}

/* Writes `number` and `terminator` so that they end at `end`, and returns their start. */
static inline char* haof_prepend_number_(char* end, size_t number, char terminator) {
    *--end = terminator;
    do {
        *--end = HAOF_CAST_(char, '0' + number % 10);
        number /= 10;
    } while (number > 0);
    return end;
}

/* Call this first, before anything prints or starts a child. It moves the protocol to private
 * close-on-exec descriptors. From then on standard output goes to standard error and standard
 * input is empty, so that neither a stray printf nor a child can corrupt the protocol. */
static inline int haof_task_open(haof_task* task) {
    int null;
    memset(task, 0, sizeof *task);
    task->requests_ = haof_private_copy_(STDIN_FILENO);
    task->replies_ = haof_private_copy_(STDOUT_FILENO);
    if (task->requests_ < 0 || task->replies_ < 0) {
        return -1;
    }
    /* If standard error is closed, /dev/null takes its place and stays open. */
    null = open("/dev/null", O_RDWR);
    if (null < 0 || haof_redirect_(STDIN_FILENO, null) != 0) {
        return -1;
    }
    if (null != STDERR_FILENO) {
        close(null);
    }
    return haof_redirect_(STDOUT_FILENO, STDERR_FILENO);
}

/* Call this once, when the set-up is over. */
static inline int haof_task_ready(haof_task* task) {
    return haof_write_(task, "ready\n", 6);
}

/* Waits for the next run. Returns 1 with `job` filled in, 0 when it is time to exit, or -1. */
static inline int haof_task_next(haof_task* task, haof_job* job) {
    const int filled = task->running_ ? haof_fail_(EINVAL) : haof_fill_(task);
    if (filled != 1) {
        return filled;
    }
    if (haof_expect_(task, "run ") != 0 || haof_parse_number_(task, &job->number, ' ') != 0 ||
        haof_parse_number_(task, &job->run, ' ') != 0 ||
        haof_parse_number_(task, &job->input_bytes, '\n') != 0) {
        return -1;
    }
    task->input_left_ = job->input_bytes;
    task->running_ = 1;
    return 1;
}

/* Reads the next `size` bytes of the run's input and returns their count, which is smaller only
 * where the input ends. */
static inline ssize_t haof_task_read(haof_task* task, void* buffer, size_t size) {
    size_t total = 0;
    while (total < size && task->input_left_ > 0) {
        size_t count;
        if (haof_need_byte_(task) != 0) {
            return -1;
        }
        count = haof_consume_(task, size - total);
        memcpy(HAOF_CAST_(char*, buffer) + total, task->buffer_ + task->begin_ - count, count);
        total += count;
    }
    return HAOF_CAST_(ssize_t, total);
}

/* Ends the run, dropping any input that was not read. `status` is 0 to 255 and is treated like an
 * exit status. */
static inline int haof_task_done(haof_task* task, int status, const void* result, size_t size) {
    char line[32];
    char* const end = line + sizeof line;
    char* start;
    if (!task->running_ || status < 0 || status > 255) {
        return haof_fail_(EINVAL);
    }
    while (task->input_left_ > 0) {
        if (haof_need_byte_(task) != 0) {
            return -1;
        }
        haof_consume_(task, sizeof task->buffer_);
    }
    task->running_ = 0;
    start = haof_prepend_number_(end, size, '\n');
    start = haof_prepend_number_(start, HAOF_CAST_(size_t, status), ' ') - 5;
    memcpy(start, "done ", 5); /* NOLINT(bugprone-not-null-terminated-result) */
    if (haof_write_(task, start, HAOF_CAST_(size_t, end - start)) != 0) {
        return -1;
    }
    return haof_write_(task, HAOF_CAST_(const char*, result), size);
}

#undef HAOF_CAST_

#endif
