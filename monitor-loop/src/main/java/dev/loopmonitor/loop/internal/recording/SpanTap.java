package dev.loopmonitor.loop.internal.recording;

/** Carries one loop's raw spans to one reader. */
public final class SpanTap {

	private final SpanQueue ring;

	SpanTap(int capacity) {
		this.ring = new SpanQueue(capacity);
	}

	void add(long start, long nanos) {
		this.ring.add(start, nanos);
	}

	/** Takes the waiting spans, oldest first. One thread at a time may call it. */
	public void drain(PairConsumer spans) {
		this.ring.drain(spans);
	}

	/** Returns how many spans have found the tap full. */
	public long dropped() {
		return this.ring.dropped();
	}

}
