package dev.loopmonitor.loop.internal.profile;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.internal.publish.RouteTimes;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.profile.Hotspot;
import org.jspecify.annotations.Nullable;

/** The samples of one hot spot, summed. Guarded by the history. */
final class HotspotTotals {

	/** Fewer samples than this could be chance, so their time stays unattributed. */
	private static final int MIN_SAMPLES = 3;

	private static final int MAX_LINES = 8;

	private static final int MAX_ROUTES = 8;

	/** The half-width of a 95% interval, in standard errors. */
	private static final double STANDARD_ERRORS = 1.96;

	/**
	 * With the same confidence, up to this many samples' time went to lines that none
	 * showed.
	 */
	private static final double UNSEEN_SAMPLES = 3;

	/**
	 * The measured total to which the samples are scaled can be off by about this share.
	 */
	private static final double MEASURING_ERROR = 0.05;

	final CulpritKey culprit;

	private final RouteTimes routes = new RouteTimes(MAX_ROUTES);

	private final Map<Line, Long> lines = new HashMap<>(2);

	private long nanos;

	private double squaredNanos;

	private long samples;

	private long meteredNanos;

	HotspotTotals(CulpritKey culprit) {
		this.culprit = culprit;
	}

	void add(ProfileShare share) {
		Site site = share.site();
		addLine(new Line(site.frame(), shared(site.operation()), site.application()), share.nanos());
		this.routes.add(shared(site.route()), share.nanos());
		this.nanos += share.nanos();
		this.squaredNanos += share.nanos() * (double) share.nanos();
		this.samples++;
	}

	/** Each step of the window would otherwise keep its own copy. */
	private static @Nullable String shared(@Nullable String text) {
		return (text != null) ? text.intern() : null;
	}

	void addAll(HotspotTotals other) {
		other.lines.forEach(this::addLine);
		this.routes.addAll(other.routes);
		this.nanos += other.nanos;
		this.squaredNanos += other.squaredNanos;
		this.samples += other.samples;
	}

	private void addLine(Line line, long nanos) {
		if (this.lines.size() < MAX_LINES || this.lines.containsKey(line)) {
			this.lines.merge(line, nanos, Long::sum);
		}
	}

	long nanos() {
		return this.nanos;
	}

	/** Returns the time since the last call, which is not in the meters yet. */
	long takeUnmetered() {
		long fresh = this.nanos - this.meteredNanos;
		this.meteredNanos = this.nanos;
		return fresh;
	}

	long samples() {
		return this.samples;
	}

	boolean isSupported() {
		return this.samples >= MIN_SAMPLES;
	}

	/**
	 * Takes the measured time of which it is a part, since that leaves less to chance.
	 */
	Hotspot toHotspot(long wholeNanos, boolean muted) {
		Line line = Collections.max(this.lines.entrySet(), Map.Entry.comparingByValue()).getKey();
		double rest = 1 - this.nanos / (double) Math.max(this.nanos, wholeNanos);
		double margin = STANDARD_ERRORS * Math.sqrt(this.squaredNanos * rest)
				+ UNSEEN_SAMPLES * this.nanos / this.samples + MEASURING_ERROR * this.nanos;
		return new Hotspot(this.culprit.id(), line.frame, line.operation, this.culprit.cause(), line.application,
				this.routes.list(), Duration.ofNanos(this.nanos), Duration.ofNanos(Math.round(margin)), this.samples,
				muted);
	}

	private record Line(String frame, @Nullable String operation, boolean application) {

	}

}
