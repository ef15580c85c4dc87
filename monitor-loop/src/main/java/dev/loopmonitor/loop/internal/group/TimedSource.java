package dev.loopmonitor.loop.internal.group;

import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.record.SpanRecorder;
import dev.loopmonitor.loop.internal.record.StallTap;
import org.jspecify.annotations.Nullable;

/** A loop that times its own spans. */
final class TimedSource implements LoopSource {

	private final SpanRecorder recorder;

	private final StallTap tap;

	private final long busyBefore;

	TimedSource(SpanRecorder recorder, long thresholdNanos) {
		this.recorder = recorder;
		this.tap = recorder.tapStalls(thresholdNanos);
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
		return (runStart != SpanRecorder.IDLE) ? this.tap.stretchStart(runStart) : SpanRecorder.IDLE;
	}

	@Override
	public StallTap stalls() {
		return this.tap;
	}

	@Override
	public long busyNanos() {
		return Math.max(0, this.recorder.busyNanos() - this.busyBefore);
	}

	@Override
	public long lagNanos() {
		return this.recorder.lagNanos();
	}

	@Override
	public Integer pendingTasks() {
		return this.recorder.pendingTasks();
	}

	@Override
	public String transport() {
		return this.recorder.transport();
	}

	@Override
	public boolean isRetired() {
		return this.recorder.isRetired();
	}

	@Override
	public void release() {
		this.recorder.remove(this.tap);
	}

}
