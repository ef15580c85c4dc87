package dev.loopmonitor.autoconfigure.loop;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

import dev.loopmonitor.loop.report.HistogramOptions;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;

/** Configuration properties for the event loop monitor. */
@ConfigurationProperties("loopmonitor")
public class LoopMonitorProperties {

	/**
	 * Whether to watch event loops. When false, Reactor Netty is left untouched.
	 */
	private boolean enabled = true;

	/**
	 * Length of a reporting interval.
	 */
	private Duration interval = Duration.ofSeconds(60);

	/**
	 * Limits of the span histogram, in any order; 64 at most. The unbounded bucket is
	 * always added.
	 */
	private List<Duration> buckets = HistogramOptions.defaults().buckets();

	/**
	 * Whether a span in the interval histogram also counts in every bucket above its own.
	 */
	private boolean stacked;

	/**
	 * Whether the totals of the interval histogram run on from interval to interval.
	 */
	private boolean cumulative;

	/**
	 * How long one loop must carry most of its group's work to be reported as skew.
	 */
	private Duration skewAfter = Duration.ofSeconds(30);

	private final Stall stall = new Stall();

	private final Sampling sampling = new Sampling();

	private final Profile profile = new Profile();

	private final Schedulers schedulers = new Schedulers();

	private final Requests requests = new Requests();

	private final Control control = new Control();

	private final Health health = new Health(this.stall);

	private final Log log = new Log();

	private final Management management = new Management();

	private final Dashboard dashboard = new Dashboard();

	public boolean isEnabled() {
		return this.enabled;
	}

	public void setEnabled(boolean enabled) {
		this.enabled = enabled;
	}

	public Duration getInterval() {
		return this.interval;
	}

	public void setInterval(Duration interval) {
		this.interval = interval;
	}

	public List<Duration> getBuckets() {
		return this.buckets;
	}

	public void setBuckets(List<Duration> buckets) {
		this.buckets = buckets;
	}

	public boolean isStacked() {
		return this.stacked;
	}

	public void setStacked(boolean stacked) {
		this.stacked = stacked;
	}

	public boolean isCumulative() {
		return this.cumulative;
	}

	public void setCumulative(boolean cumulative) {
		this.cumulative = cumulative;
	}

	public Duration getSkewAfter() {
		return this.skewAfter;
	}

	public void setSkewAfter(Duration skewAfter) {
		this.skewAfter = skewAfter;
	}

	public Stall getStall() {
		return this.stall;
	}

	public Sampling getSampling() {
		return this.sampling;
	}

	public Profile getProfile() {
		return this.profile;
	}

	public Schedulers getSchedulers() {
		return this.schedulers;
	}

	/**
	 * Returns the settings for following requests.
	 * @since 0.2.0
	 */
	public Requests getRequests() {
		return this.requests;
	}

	public Control getControl() {
		return this.control;
	}

	public Health getHealth() {
		return this.health;
	}

	public Log getLog() {
		return this.log;
	}

	public Management getManagement() {
		return this.management;
	}

	/**
	 * Returns the dashboard's properties.
	 * @since 0.2.0
	 */
	public Dashboard getDashboard() {
		return this.dashboard;
	}

	/** What counts as a stall, and who is blamed. */
	public static class Stall {

		/**
		 * A longer span, or a longer time away from I/O, is a stall. At least 5ms.
		 */
		private Duration threshold = Duration.ofMillis(50);

		/**
		 * Packages whose frames get the blame, beside the application's own.
		 */
		private List<String> applicationPackages = new ArrayList<>();

		/**
		 * Ids of accepted culprits. They stay out of the log, and are still counted.
		 */
		private List<String> muted = new ArrayList<>();

		/**
		 * File that holds the report of a long open stall, such as /dev/termination-log.
		 */
		private @Nullable String evidenceFile;

		public @Nullable String getEvidenceFile() {
			return this.evidenceFile;
		}

		public void setEvidenceFile(@Nullable String evidenceFile) {
			this.evidenceFile = evidenceFile;
		}

		public Duration getThreshold() {
			return this.threshold;
		}

		public void setThreshold(Duration threshold) {
			this.threshold = threshold;
		}

		public List<String> getApplicationPackages() {
			return this.applicationPackages;
		}

		public void setApplicationPackages(List<String> applicationPackages) {
			this.applicationPackages = applicationPackages;
		}

		public List<String> getMuted() {
			return this.muted;
		}

		public void setMuted(List<String> muted) {
			this.muted = muted;
		}

	}

	/** The health indicator. */
	public static class Health {

		private static final Duration DEFAULT_STUCK_AFTER = Duration.ofSeconds(30);

		/**
		 * How long a loop must be stuck for the health indicator to be DOWN. Defaults to
		 * 30s, or to the stall threshold if that is longer.
		 */
		private @Nullable Duration stuckAfter;

		private final Stall stall;

		public Health() {
			this(new Stall());
		}

		Health(Stall stall) {
			this.stall = stall;
		}

		public Duration getStuckAfter() {
			return (this.stuckAfter != null) ? this.stuckAfter
					: Collections.max(List.of(DEFAULT_STUCK_AFTER, this.stall.getThreshold()));
		}

		public void setStuckAfter(Duration stuckAfter) {
			this.stuckAfter = stuckAfter;
		}

	}

	/**
	 * The monitor's log entries.
	 *
	 * @since 0.2.0
	 */
	public static class Log {

		/**
		 * Whether each field has its bare name, such as "group", as well as
		 * "loopmonitor.group". Switch it off under ECS, where bare names clash.
		 */
		private boolean bareFields = true;

		public boolean isBareFields() {
			return this.bareFields;
		}

		public void setBareFields(boolean bareFields) {
			this.bareFields = bareFields;
		}

	}

	/** The management port. */
	public static class Management {

		/**
		 * Whether to give a separate management port an event loop of its own, so that it
		 * answers while the application's loops are stuck.
		 */
		private boolean ownLoop;

		public boolean isOwnLoop() {
			return this.ownLoop;
		}

		public void setOwnLoop(boolean ownLoop) {
			this.ownLoop = ownLoop;
		}

	}

	/**
	 * Taking stacks.
	 *
	 * @since 0.2.0
	 */
	public static class Sampling {

		/**
		 * Whether to take stacks. When false, no thread is ever stopped, and stalls have
		 * no line.
		 */
		private boolean enabled = true;

		public boolean isEnabled() {
			return this.enabled;
		}

		public void setEnabled(boolean enabled) {
			this.enabled = enabled;
		}

	}

	/**
	 * The ranking of lines by loop time.
	 *
	 * @since 0.2.0
	 */
	public static class Profile {

		/**
		 * Whether to rank lines by loop time, below the stall threshold too.
		 */
		private boolean enabled = true;

		/**
		 * How far back the recent profile reaches.
		 */
		private Duration window = Duration.ofMinutes(5);

		/**
		 * Stacks a second that the profile may take of a group's blocked loops, from 1 to
		 * 100.
		 */
		private int rate = 10;

		public boolean isEnabled() {
			return this.enabled;
		}

		public void setEnabled(boolean enabled) {
			this.enabled = enabled;
		}

		public Duration getWindow() {
			return this.window;
		}

		public void setWindow(Duration window) {
			this.window = window;
		}

		public int getRate() {
			return this.rate;
		}

		public void setRate(int rate) {
			this.rate = rate;
		}

	}

	/**
	 * Reactor's schedulers.
	 *
	 * @since 0.2.0
	 */
	public static class Schedulers {

		/**
		 * Whether to watch Reactor's parallel and single schedulers, and to report when
		 * boundedElastic is full.
		 */
		private boolean enabled = true;

		/**
		 * Computing on a scheduler is a stall only beyond this, or beyond the stall
		 * threshold if that is longer.
		 */
		private Duration computingThreshold = Duration.ofSeconds(1);

		public boolean isEnabled() {
			return this.enabled;
		}

		public void setEnabled(boolean enabled) {
			this.enabled = enabled;
		}

		public Duration getComputingThreshold() {
			return this.computingThreshold;
		}

		public void setComputingThreshold(Duration computingThreshold) {
			this.computingThreshold = computingThreshold;
		}

	}

	/**
	 * The dashboard.
	 *
	 * @since 0.2.0
	 */
	public static class Dashboard {

		/**
		 * Address of a trace in your tracing tool, with {traceId} and optionally {spanId}
		 * in place of the ids.
		 */
		private @Nullable String traceUrl;

		public @Nullable String getTraceUrl() {
			return this.traceUrl;
		}

		public void setTraceUrl(@Nullable String traceUrl) {
			this.traceUrl = traceUrl;
		}

	}

	/**
	 * Changing settings while running.
	 *
	 * @since 0.2.0
	 */
	public static class Control {

		/**
		 * Whether the endpoint has a write operation that changes the threshold and the
		 * profile's rate for a time.
		 */
		private boolean enabled;

		public boolean isEnabled() {
			return this.enabled;
		}

		public void setEnabled(boolean enabled) {
			this.enabled = enabled;
		}

	}

	/**
	 * Which request a thread works for.
	 *
	 * @since 0.2.0
	 */
	public static class Requests {

		/**
		 * Whether to follow which request a thread works for, so that stalls get its
		 * route and trace.
		 */
		private boolean enabled = true;

		public boolean isEnabled() {
			return this.enabled;
		}

		public void setEnabled(boolean enabled) {
			this.enabled = enabled;
		}

	}

}
