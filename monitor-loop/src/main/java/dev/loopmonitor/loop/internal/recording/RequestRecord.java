package dev.loopmonitor.loop.internal.recording;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

import dev.loopmonitor.loop.source.RequestDescription;

/**
 * All that is kept of one request. Loops and their stalls refer to it for a while after
 * its end, so by then it holds only its route and ids. Any thread may call it.
 */
public final class RequestRecord {

	private static final int MAX_STALLS = 8;

	private final RequestDescription description;

	private final Waits waits;

	/** The stalls that it caused, oldest first. Only watchdogs write it. */
	private volatile List<StallMark> caused = List.of();

	/**
	 * A thread that is late to see it takes up the request once more, which is harmless.
	 */
	private boolean ended;

	public RequestRecord(RequestDescription description, Waits waits) {
		this.description = description;
		this.waits = waits;
	}

	public RequestDescription description() {
		return this.description;
	}

	public Waits waits() {
		return this.waits;
	}

	/**
	 * What a request has started can outlive it and serve others, as a shared poller
	 * does. So no loop takes up a request that has ended.
	 */
	public void end() {
		this.ended = true;
	}

	public boolean hasEnded() {
		return this.ended;
	}

	/** Notes whether it caused a stall, as far as is known now. Not for loop threads. */
	public synchronized void setCaused(StallMark stall, boolean caused) {
		List<StallMark> stalls = new ArrayList<>(this.caused);
		stalls.remove(stall);
		if (stalls.size() == MAX_STALLS) {
			stalls.remove(Collections.min(stalls, Comparator.comparingLong(StallMark::length)));
		}
		if (caused) {
			stalls.add(stall);
		}
		this.caused = List.copyOf(stalls);
	}

	public List<StallMark> caused() {
		return this.caused;
	}

}
