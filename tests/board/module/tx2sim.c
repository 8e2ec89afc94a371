// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A TX2's two cpufreq policies and its thermal zones, behind the real cpufreq, thermal and
 * hot-plug code of Linux 6.1. Scenarios steer it through /sys/module/tx2sim/parameters.
 */
#include <linux/cpu.h>
#include <linux/cpufreq.h>
#include <linux/module.h>
#include <linux/pm_qos.h>
#include <linux/thermal.h>

enum { A57, DENVER, CLUSTERS };

static int temps[CLUSTERS] = { 40000, 40000 };
module_param_named(a57_temp, temps[A57], int, 0644);
module_param_named(denver_temp, temps[DENVER], int, 0644);

static bool sensor_fails[CLUSTERS];
module_param_named(a57_sensor_fails, sensor_fails[A57], bool, 0644);
module_param_named(denver_sensor_fails, sensor_fails[DENVER], bool, 0644);

static bool clock_stuck;
module_param(clock_stuck, bool, 0644);
MODULE_PARM_DESC(clock_stuck, "Frequency changes fail, which the writer is not told");

static bool refuse_hotplug;
module_param(refuse_hotplug, bool, 0644);
MODULE_PARM_DESC(refuse_hotplug, "Switching a core on or off gives EBUSY");

static int first_zone;
module_param(first_zone, int, 0444);
MODULE_PARM_DESC(first_zone, "Rotates the zones' numbers, which differ between L4T releases");

static int cluster_of(unsigned int cpu)
{
	return cpu == 1 || cpu == 2 ? DENVER : A57;
}

/* Throttling is a QoS request, as on the board: it shows in scaling_max_freq, caps both
 * clusters, and leaves the user's own limit alone.
 */
static int throttle_khz;
static struct freq_qos_request throttles[CLUSTERS];

static int throttle_limit(void)
{
	return throttle_khz ?: FREQ_QOS_MAX_DEFAULT_VALUE;
}

static int set_throttle(const char *text, const struct kernel_param *param)
{
	int error = param_set_int(text, param);

	for (int i = 0; i < CLUSTERS && !error; i++)
		if (freq_qos_request_active(&throttles[i]))
			freq_qos_update_request(&throttles[i], throttle_limit());
	return error;
}

static const struct kernel_param_ops throttle_ops = { .set = set_throttle, .get = param_get_int };
module_param_cb(throttle_khz, &throttle_ops, &throttle_khz, 0644);

#define STEP(khz) { .frequency = khz }
static struct cpufreq_frequency_table steps[] = {
	STEP(345600), STEP(499200), STEP(652800), STEP(806400), STEP(960000), STEP(1113600),
	STEP(1267200), STEP(1420800), STEP(1574400), STEP(1728000), STEP(1881600), STEP(2035200),
	STEP(CPUFREQ_TABLE_END),
};
static unsigned int clock_khz[CLUSTERS] = { 2035200, 2035200 };

static unsigned int get_clock(unsigned int cpu)
{
	return clock_khz[cluster_of(cpu)];
}

static int set_clock(struct cpufreq_policy *policy, unsigned int step)
{
	if (clock_stuck)
		return -EIO;
	clock_khz[cluster_of(policy->cpu)] = steps[step].frequency;
	return 0;
}

static int init_policy(struct cpufreq_policy *policy)
{
	int cluster = cluster_of(policy->cpu);
	unsigned int cpu;

	for_each_possible_cpu(cpu)
		if (cluster_of(cpu) == cluster)
			cpumask_set_cpu(cpu, policy->cpus);
	policy->freq_table = steps;
	policy->cpuinfo.transition_latency = 300000;
	if (freq_qos_request_active(&throttles[cluster]))
		return 0;
	return min(0, freq_qos_add_request(&policy->constraints, &throttles[cluster],
					   FREQ_QOS_MAX, throttle_limit()));
}

static struct cpufreq_driver driver = {
	.name = "tegra_cpufreq",
	.init = init_policy,
	.verify = cpufreq_generic_frequency_table_verify,
	.get = get_clock,
	.target_index = set_clock,
	.attr = cpufreq_generic_attr,
};

struct sensor {
	const char *name;
	const int *temp;
	const bool *fails;
};

static const int other_temp = 38000;
static const int pmic_temp = 100000; /* a constant on the board too */

static struct sensor sensors[] = {
	{ "BCPU-therm", &temps[A57], &sensor_fails[A57] },
	{ "MCPU-therm", &temps[DENVER], &sensor_fails[DENVER] },
	{ "GPU-therm", &other_temp },
	{ "PLL-therm", &other_temp },
	{ "Tboard_tegra", &other_temp },
	{ "Tdiode_tegra", &other_temp },
	{ "PMIC-Die", &pmic_temp },
	{ "thermal-fan-est", &other_temp },
};

static int get_temp(struct thermal_zone_device *zone, int *temp)
{
	const struct sensor *sensor = zone->devdata;

	if (sensor->fails && *sensor->fails)
		return -EIO;
	*temp = *sensor->temp;
	return 0;
}

static int add_zone(struct sensor *sensor)
{
	static struct thermal_zone_device_ops ops = { .get_temp = get_temp };
	static struct thermal_zone_params params = { .no_hwmon = true };
	struct thermal_zone_device *zone =
		thermal_zone_device_register(sensor->name, 0, 0, sensor, &ops, &params, 0, 0);

	return IS_ERR(zone) ? PTR_ERR(zone) : thermal_zone_device_enable(zone);
}

static int switch_core(unsigned int cpu)
{
	return refuse_hotplug ? -EBUSY : 0;
}

/* It cannot be unloaded, and the guest does not outlive a failure to load it. */
static int __init load(void)
{
	int error = cpuhp_setup_state_nocalls(CPUHP_AP_ONLINE_DYN, "tx2sim", switch_core,
					      switch_core);

	for (int i = 0; i < ARRAY_SIZE(sensors) && error >= 0; i++)
		error = add_zone(&sensors[(first_zone + i) % ARRAY_SIZE(sensors)]);
	return error < 0 ? error : cpufreq_register_driver(&driver);
}
module_init(load);
MODULE_LICENSE("Dual MIT/GPL");
