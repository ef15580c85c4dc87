package dev.loopmonitor.loop.internal.registry;

import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.recording.StallQueue;
import dev.loopmonitor.loop.internal.recording.WakeUpSignal;
import org.jspecify.annotations.Nullable;

/** A loop that times its own spans. */
final class RecordedLoop implements WatchedLoop {

	private final SpanRecorder recorder;

	private final StallQueue queue;

	private final long busyBefore;

	RecordedLoop(SpanRecorder recorder, long thresholdNanos) {
		this.recorder = recorder;
		this.queue = recorder.queueStalls(thresholdNanos);
		this.busyBefore = recorder.busyNanos();
	}

	@Override
	public LongSupplier ticker() {
		return this.recorder.ticker();
	}

	@Override
	public @Nullable Thread thread() {
		return this.recorder.thread();
	}

	@Override
	public long spanStart() {
		return this.recorder.spanStart();
	}

	@Override
	public long stretchStart() {
		long runStart = this.recorder.runStart();
		return (runStart != SpanRecorder.IDLE) ? this.queue.stretchStart(runStart) : SpanRecorder.IDLE;
	}

	@Override
	public StallQueue stalls() {
		return this.queue;
	}

	@Override
	public long busyNanos() {
		return Math.max(0, this.recorder.busyNanos() - this.busyBefore);
	}

	@Override
	public long lagNanos(long windowNanos) {
		return this.recorder.lagNanos(windowNanos);
	}

	@Override
	public Integer pendingTasks() {
		return this.recorder.pendingTasks();
	}

	@Override
	public @Nullable String transport() {
		return this.recorder.transport();
	}

	@Override
	public boolean acceptsConnections() {
		return this.recorder.acceptsConnections();
	}

	@Override
	public @Nullable RequestScope requests() {
		return RequestScope.isFollowing() ? this.recorder.requests() : null;
	}

	@Override
	public void setThreshold(long nanos) {
		this.recorder.setThreshold(this.queue, nanos);
	}

	@Override
	public boolean raiseAtNextSpan(WakeUpSignal signal) {
		this.recorder.raiseAtNextSpan(this.queue, signal);
		return true;
	}

	@Override
	public boolean isRetired() {
		return this.recorder.isRetired();
	}

	@Override
	public void release() {
		this.recorder.remove(this.queue);
	}

}
