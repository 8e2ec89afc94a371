// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Where L4T's kernel differs from Debian's. Building a kernel would take longer
 * than all the tests, so the differences are patched into the running one.
 *
 * RT_GROUP_SCHED: no cpu cgroup but the root has a real-time budget. The kernel refuses real-time
 * priority to a task in such a group, and refuses to move a real-time task into it.
 *
 * Linux 4.4 and 4.9 as NVIDIA builds them have no /proc/PID/task/TID/children, give a process's CPU
 * time in whole jiffies, and show a frequency limit as it was set, even between two steps.
 *
 * schedutil's thread became a SCHED_DEADLINE one after Linux 4.9. Linux 6.1 counts its nominal
 * bandwidth, and for that refuses to switch off the last core of isolcpus.
 */
#include <linux/cgroup.h>
#include <linux/cpufreq.h>
#include <linux/kprobes.h>
#include <linux/module.h>
#include <linux/sched/rt.h>
#include <uapi/linux/sched/types.h>

static int rseq_calls;
module_param(rseq_calls, int, 0644);
MODULE_PARM_DESC(rseq_calls, "How often haofd has called rseq, which Linux 4.4 would log");

/* These are not exported to modules. */
static typeof(cgroup_add_legacy_cftypes) *add_cgroup_files;
static typeof(cgroup_taskset_first) *taskset_first;
static typeof(cgroup_taskset_next) *taskset_next;

static void *address_of(const char *function)
{
	struct kprobe probe = { .symbol_name = function };

	if (register_kprobe(&probe))
		panic("l4tsim: this kernel has no %s", function);
	unregister_kprobe(&probe);
	return probe.addr;
}

/* For a probe at a function's first instruction. */
static int return_at_once(struct pt_regs *regs, long value)
{
	regs_set_return_value(regs, value);
	instruction_pointer_set(regs, procedure_link_pointer(regs));
	return 1;
}

static bool has_budget(const struct cgroup_subsys_state *group)
{
	return !group->parent;
}

static s64 read_budget(struct cgroup_subsys_state *group, struct cftype *file)
{
	return has_budget(group) ? 950000 : 0;
}

static struct cftype budget_files[] = { { .name = "rt_runtime_us", .read_s64 = read_budget }, {} };

static int can_attach(struct cgroup_taskset *tasks)
{
	struct cgroup_subsys_state *group;
	struct task_struct *task;

	for (task = taskset_first(tasks, &group); task; task = taskset_next(tasks, &group))
		if (rt_task(task) && !has_budget(group))
			return -EINVAL;
	return 0;
}

static int before_setscheduler(struct kprobe *probe, struct pt_regs *regs)
{
	struct task_struct *task = (void *)regs_get_kernel_argument(regs, 0);
	const struct sched_attr *wanted = (void *)regs_get_kernel_argument(regs, 1);
	bool real_time = wanted->sched_policy == SCHED_FIFO || wanted->sched_policy == SCHED_RR;

	if (real_time && !has_budget(task_css(task, cpu_cgrp_id)))
		return return_at_once(regs, -EPERM);
	return 0;
}

static int before_proc_lookup(struct kprobe *probe, struct pt_regs *regs)
{
	const struct dentry *entry = (void *)regs_get_kernel_argument(regs, 1);

	return strcmp(entry->d_name.name, "children") ? 0 : return_at_once(regs, -ENOENT);
}

struct cpu_times {
	u64 *user, *system;
};

static int before_cputime(struct kretprobe_instance *call, struct pt_regs *regs)
{
	struct cpu_times *times = (void *)call->data;

	times->user = (void *)regs_get_kernel_argument(regs, 1);
	times->system = (void *)regs_get_kernel_argument(regs, 2);
	return 0;
}

/* wait4, getrusage, times and /proc/PID/stat all get their figures from here. */
static int after_cputime(struct kretprobe_instance *call, struct pt_regs *regs)
{
	struct cpu_times *times = (void *)call->data;
	u64 total = rounddown(*times->user + *times->system, TICK_NSEC);

	*times->system = rounddown(*times->system, TICK_NSEC);
	*times->user = total - *times->system;
	return 0;
}

static int before_show_limit(struct kprobe *probe, struct pt_regs *regs)
{
	const struct cpufreq_policy *policy = (void *)regs_get_kernel_argument(regs, 0);
	char *text = (void *)regs_get_kernel_argument(regs, 1);
	unsigned int limit = policy->constraints.max_freq.target_value;

	return return_at_once(regs, sprintf(text, "%u\n", min(limit, policy->cpuinfo.max_freq)));
}

static int before_rseq(struct kprobe *probe, struct pt_regs *regs)
{
	rseq_calls += !strcmp(current->mm->exe_file->f_path.dentry->d_name.name, "haofd");
	return 0;
}

/* The guest has no deadline tasks but schedutil's. */
static int before_bandwidth_count(struct kprobe *probe, struct pt_regs *regs)
{
	return return_at_once(regs, 0);
}

static struct kprobe bandwidth_count = {
	.symbol_name = "dl_add_task_root_domain",
	.pre_handler = before_bandwidth_count,
};

static struct kprobe setscheduler = {
	.symbol_name = "__sched_setscheduler",
	.pre_handler = before_setscheduler,
};

static struct kprobe proc_lookup = {
	.symbol_name = "proc_tid_base_lookup",
	.pre_handler = before_proc_lookup,
};

static struct kprobe show_limit = {
	.symbol_name = "show_scaling_max_freq",
	.pre_handler = before_show_limit,
};

static struct kprobe rseq = {
	.symbol_name = "__arm64_sys_rseq",
	.pre_handler = before_rseq,
};

static struct kretprobe cputime = {
	.kp.symbol_name = "thread_group_cputime_adjusted",
	.entry_handler = before_cputime,
	.handler = after_cputime,
	.data_size = sizeof(struct cpu_times),
};

/* It cannot be unloaded, and the guest does not outlive a failure to load it. */
static int __init load(void)
{
	struct cgroup_subsys *cpu_controller = task_css(current, cpu_cgrp_id)->ss;

	add_cgroup_files = address_of("cgroup_add_legacy_cftypes");
	taskset_first = address_of("cgroup_taskset_first");
	taskset_next = address_of("cgroup_taskset_next");
	cpu_controller->can_attach = can_attach;
	return add_cgroup_files(cpu_controller, budget_files) ?:
	       register_kprobe(&setscheduler) ?: register_kprobe(&bandwidth_count) ?:
	       register_kprobe(&proc_lookup) ?: register_kprobe(&show_limit) ?:
	       register_kprobe(&rseq) ?: register_kretprobe(&cputime);
}
module_init(load);
MODULE_LICENSE("Dual MIT/GPL");
