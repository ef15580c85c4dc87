package dev.loopmonitor.loop.internal.publish;

import dev.loopmonitor.loop.stall.Stall;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;
import jdk.jfr.Timestamp;
import org.jspecify.annotations.Nullable;

/** Writes stalls to Flight Recorder. */
public final class FlightEvents {

	private static final boolean PRESENT = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

	private FlightEvents() {
	}

	/** Does nothing unless Flight Recorder has been started, which is slow to load. */
	public static void record(Stall stall) {
		if (PRESENT && FlightRecorder.isInitialized()) {
			StallEvent.commit(stall);
		}
	}

	// Flight Recorder reads the fields, and takes Long.MIN_VALUE as "not available".
	@Name("dev.loopmonitor.Stall")
	@Label("Event Loop Stall")
	@Description("An event loop was kept from its other work. Written when the stall has ended.")
	@Category("Loop Monitor")
	@StackTrace(false)
	static final class StallEvent extends Event {

		@Label("Group")
		@Nullable String group;

		@Label("Loop")
		@Nullable String loop;

		@Label("Stall Start")
		@Timestamp(Timestamp.MILLISECONDS_SINCE_EPOCH)
		long stallStart;

		@Label("Stall Duration")
		@Timespan(Timespan.NANOSECONDS)
		long stallDuration;

		@Label("CPU Time")
		@Timespan(Timespan.NANOSECONDS)
		long cpuTime;

		@Label("Cause")
		@Nullable String cause;

		@Label("Culprit")
		@Nullable String culprit;

		@Label("Frame")
		@Nullable String frame;

		@Label("Route")
		@Nullable String route;

		@Label("Triggered By")
		@Nullable String triggeredBy;

		@Label("Trace Id")
		@Nullable String traceId;

		@Label("Span Id")
		@Nullable String spanId;

		@Label("Delayed Requests")
		long delayedRequests;

		@Label("Lock Owner")
		@Nullable String lockOwner;

		static void commit(Stall stall) {
			StallEvent event = new StallEvent();
			event.group = stall.group();
			event.loop = stall.loop();
			event.stallStart = stall.start().toEpochMilli();
			event.stallDuration = stall.duration().toNanos();
			event.cpuTime = (stall.cpuTime() != null) ? stall.cpuTime().toNanos() : Long.MIN_VALUE;
			event.cause = stall.cause().label();
			event.culprit = stall.culprit();
			event.frame = stall.frame();
			event.route = stall.route();
			event.triggeredBy = stall.triggeredBy();
			event.traceId = stall.traceId();
			event.spanId = stall.spanId();
			event.delayedRequests = (stall.delayedRequests() != null) ? stall.delayedRequests() : Long.MIN_VALUE;
			event.lockOwner = (stall.lockOwner() != null) ? stall.lockOwner().name() : null;
			event.commit();
		}

	}

}
