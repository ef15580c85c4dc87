package dev.loopmonitor.loop.stall;

import java.util.Locale;

/** Why a loop stalled. */
public enum Cause {

	/** The loop was computing. */
	CPU(true, "Move the computation to another scheduler with subscribeOn or publishOn, or make it smaller."),

	/** The loop slept, parked or waited for a future. */
	WAITING(true,
			"Compose the result instead of waiting for it: Mono.delay for a sleep, Mono.fromFuture for a future,"
					+ " or else subscribeOn(Schedulers.boundedElastic())."),

	/** The loop waited for a monitor or a {@code java.util.concurrent} lock. */
	LOCK(true, "Shorten what the owner does while it holds the lock, or take the lock on a thread that may block."),

	/** The loop was blocked in native code, as on a socket or a file. */
	IO(true, "Use a non-blocking client, or wrap the call in Mono.fromCallable with"
			+ " subscribeOn(Schedulers.boundedElastic())."),

	/** Many short spans kept the loop from polling for I/O. */
	FLOOD(true, "Queue fewer tasks at once: batch them, apply back-pressure, or run them on another scheduler."),

	/** The loop was loading, linking or initialising classes. */
	CLASS_LOADING(true, "Run this code once before the instance takes traffic, or use class data sharing."),

	/** A garbage collection stopped the JVM. */
	GC(false, "No code on the loop is to blame. Check the heap's size, the allocation rate and the collector."),

	/** The whole process stood still, as under a debugger or a stop signal. */
	PAUSED(false,
			"No code on the loop is to blame. Look for a stop signal, a debugger, a heap dump, swapping or a"
					+ " paused virtual machine."),

	/** The loop could run but was given no CPU. */
	STARVED(false,
			"The loop waited for a CPU. Check CPU limits and what else runs on the machine. If the loops themselves use the CPUs, the hot spots show on what."),

	/** The evidence was too little, or fits no other cause. */
	UNKNOWN(false, "The evidence does not show why. If it repeats, record a profile with Flight Recorder.");

	private final boolean blamesCode;

	private final String advice;

	Cause(boolean blamesCode, String advice) {
		this.blamesCode = blamesCode;
		this.advice = advice;
	}

	/** Tells whether a stall with this cause can have a frame and a culprit. */
	public boolean blamesCode() {
		return this.blamesCode;
	}

	/** Returns one line on what to do about it. */
	public String advice() {
		return this.advice;
	}

	/** Returns the name used in JSON, tags and logs, such as {@code class-loading}. */
	public String label() {
		return name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

}
