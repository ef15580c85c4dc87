package dev.loopmonitor.loop;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

import dev.loopmonitor.loop.internal.MonitorRuntime;
import dev.loopmonitor.loop.internal.MonitorSettings;
import dev.loopmonitor.loop.internal.Tuning;
import dev.loopmonitor.loop.internal.interval.Time;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.ManualTime;
import dev.loopmonitor.loop.report.ReportTimer;
import dev.loopmonitor.loop.stall.RouteResolver;
import org.jspecify.annotations.Nullable;

/** Configures a {@link LoopMonitor}. For one thread at a time. */
public final class LoopMonitorBuilder {

	private static final Duration MAX_DURATION = Duration.ofDays(1);

	private static final Duration MIN_PROFILE_WINDOW = Duration.ofSeconds(1);

	private static final Pattern PACKAGE = Pattern.compile("[\\p{L}_$][\\p{L}\\p{N}_$.]*(?<!\\.)");

	private static final Pattern CULPRIT_ID = Pattern.compile("c[0-9a-f]{10}");

	private HistogramOptions histogram = HistogramOptions.defaults();

	private Duration threshold = Duration.ofMillis(50);

	private Duration computingThreshold = Duration.ofSeconds(1);

	private Duration skewAfter = Duration.ofSeconds(30);

	private List<String> applicationPackages = List.of();

	private Set<String> muted = Set.of();

	private boolean bareLogFields = true;

	private RouteResolver routes = (className, methodName) -> null;

	private InstantSource clock = InstantSource.system();

	private LongSupplier ticker = SpanRecorder.SYSTEM_TICKER;

	private @Nullable ReportTimer timer;

	private boolean sampling = true;

	private boolean profile = true;

	private Duration profileWindow = Duration.ofMinutes(5);

	private int profileRate = 10;

	private @Nullable Path evidenceFile;

	LoopMonitorBuilder() {
	}

	/** Sets the buckets of snapshots and meters, and the shape of the last interval. */
	public LoopMonitorBuilder histogram(HistogramOptions options) {
		this.histogram = options;
		return this;
	}

	/**
	 * Sets the length above which a span, or a time away from I/O, is a stall: from 5 ms
	 * to a day, and 50 ms by default.
	 */
	public LoopMonitorBuilder stallThreshold(Duration threshold) {
		this.threshold = Tuning.checkThreshold(threshold);
		return this;
	}

	/**
	 * Sets the length above which computing on a scheduler is a stall: from 5 ms to a
	 * day, and 1 s by default. A higher stall threshold takes its place.
	 * @since 0.2.0
	 */
	public LoopMonitorBuilder computingThreshold(Duration threshold) {
		this.computingThreshold = Tuning.checkThreshold(threshold);
		return this;
	}

	/**
	 * Sets how long one loop must carry most of the work to be reported: 30 s by default.
	 */
	public LoopMonitorBuilder skewAfter(Duration time) {
		if (time.isNegative() || time.isZero() || time.compareTo(MAX_DURATION) > 0) {
			throw new IllegalArgumentException("The time for skew is " + time + ". Give one above zero and up to 1d.");
		}
		this.skewAfter = time;
		return this;
	}

	/**
	 * Sets whose frames get the blame, sub-packages included. With none, it is all code
	 * but the JDK's and that of well-known libraries.
	 */
	public LoopMonitorBuilder applicationPackages(Collection<String> packages) {
		check(packages, PACKAGE, "a package. Give a name such as com.example.shop, with no wildcard.");
		this.applicationPackages = List.copyOf(packages);
		return this;
	}

	/** Keeps accepted culprits out of the log, by id. They are still counted. */
	public LoopMonitorBuilder muted(Collection<String> culpritIds) {
		check(culpritIds, CULPRIT_ID, "a culprit's id. Copy one from the log: a c and ten hexadecimal digits.");
		this.muted = Set.copyOf(culpritIds);
		return this;
	}

	/**
	 * Sets whether a log entry has each field under its bare name, such as {@code group},
	 * as well as under {@code loopmonitor.group}. It has both by default.
	 *
	 * @since 0.2.0
	 */
	public LoopMonitorBuilder bareLogFields(boolean bare) {
		this.bareLogFields = bare;
		return this;
	}

	private static void check(Collection<String> values, Pattern form, String what) {
		for (String value : values) {
			if (!form.matcher(value).matches()) {
				throw new IllegalArgumentException("'" + Text.printable(Text.bounded(value)) + "' is not " + what);
			}
		}
	}

	/**
	 * Sets whether stacks may be taken, as they are by default. Without them no thread is
	 * ever stopped, and stalls have a length and a cause but no line.
	 * @since 0.2.0
	 */
	public LoopMonitorBuilder sampling(boolean enabled) {
		this.sampling = enabled;
		return this;
	}

	/**
	 * Sets whether to rank lines by loop time, below the threshold too, as is done by
	 * default. Blocked time is measured either way.
	 * @since 0.2.0
	 */
	public LoopMonitorBuilder profile(boolean enabled) {
		this.profile = enabled;
		return this;
	}

	/**
	 * Sets how far back the recent profile reaches: from a second to a day, and 5 minutes
	 * by default.
	 * @since 0.2.0
	 */
	public LoopMonitorBuilder profileWindow(Duration window) {
		if (window.compareTo(MIN_PROFILE_WINDOW) < 0 || window.compareTo(MAX_DURATION) > 0) {
			throw new IllegalArgumentException("The profile's window is " + window + ". Give one from 1s to 1d.");
		}
		this.profileWindow = window;
		return this;
	}

	/**
	 * Sets how many stacks a second the profile may take of a group's blocked loops: from
	 * 1 to 100, and 10 by default. Computing gets up to half as many.
	 * @since 0.2.0
	 */
	public LoopMonitorBuilder profileRate(int stacksPerSecond) {
		this.profileRate = Tuning.checkProfileRate(stacksPerSecond);
		return this;
	}

	/**
	 * Sets a file that holds the report of any stall that has been open for a second, and
	 * is emptied when that ends.
	 * @since 0.2.0
	 */
	public LoopMonitorBuilder evidenceFile(Path file) {
		Path folder = file.toAbsolutePath().getParent();
		boolean writable = Files.exists(file) ? Files.isRegularFile(file) && Files.isWritable(file)
				: folder != null && Files.isDirectory(folder) && Files.isWritable(folder);
		if (!writable) {
			throw new IllegalArgumentException("'" + Text.printable(file.toString())
					+ "' cannot be written. Give a plain file in a folder that exists, such as /dev/termination-log on Kubernetes.");
		}
		this.evidenceFile = file;
		return this;
	}

	/** Sets how to find a handler's route. Without it, routes are unknown. */
	public LoopMonitorBuilder routes(RouteResolver routes) {
		this.routes = routes;
		return this;
	}

	/** Sets the clock that dates reports and stalls. */
	public LoopMonitorBuilder clock(InstantSource clock) {
		this.clock = clock;
		return this;
	}

	/**
	 * Sets the source of nanoseconds for the loops that this monitor's factories make.
	 * They call it for every span, so it must not block, throw or go back.
	 */
	public LoopMonitorBuilder ticker(LongSupplier ticker) {
		this.ticker = ticker;
		return this;
	}

	/** Sets what ends each interval. */
	public LoopMonitorBuilder timer(ReportTimer timer) {
		this.timer = timer;
		return this;
	}

	/** Sets the clock, the ticker and the timer, so that a test can step through time. */
	public LoopMonitorBuilder time(ManualTime time) {
		return clock(time).ticker(time::nanoTime).timer(time);
	}

	/** Builds the monitor and starts its watchdog. */
	public LoopMonitor build() {
		boolean stepped = this.timer != null && !this.clock.equals(InstantSource.system())
				&& !this.clock.equals(Clock.systemUTC());
		return new LoopMonitor(new MonitorRuntime(
				new MonitorSettings(this.histogram, this.threshold, this.computingThreshold, this.applicationPackages,
						this.routes, Thread.currentThread().getContextClassLoader(), this.sampling,
						this.profile ? this.profileWindow : null, this.profileRate, this.evidenceFile, this.muted,
						this.bareLogFields, this.skewAfter, new Time(this.clock, this.ticker, stepped), this.timer)));
	}

}
