package dev.loopmonitor.loop.internal.profile;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/** One sample for the profile. Confined to the watchdog. */
final class ProfileSample {

	final WatchedLoop loop;

	final long spanStart;

	final Activity activity;

	/** The request that the loop was in at the look. */
	final @Nullable RequestRecord request;

	/** The time that it stands for, by the chance that it was taken. */
	double weight;

	/** That of its activity, unless it computed inside a blocking call. */
	Cause cause;

	/** Null while its stack has not come, and for good if that shows something else. */
	@Nullable Trace trace;

	ProfileSample(WatchedLoop loop, long spanStart, Activity activity, @Nullable RequestRecord request, double weight) {
		this.loop = loop;
		this.spanStart = spanStart;
		this.activity = activity;
		this.cause = activity.cause();
		this.request = request;
		this.weight = weight;
	}

	@Nullable String route() {
		return (this.request != null) ? this.request.description().route() : null;
	}

}
