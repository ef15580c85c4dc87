package dev.loopmonitor.benchmarks.detection.hotspots;

import java.util.Locale;
import java.util.regex.Pattern;

import dev.loopmonitor.benchmarks.service.frequent.ShortCalls;

/** The code that a case should be blamed on, and its cause. */
enum Fault {

	QUERY("io"), SLEEP("waiting"), LOCK("lock"), WRITE("io"), COMPUTE("cpu"),

	ROUTING("cpu", "org\\.springframework\\.web\\.(reactive\\.function\\.server|util\\.pattern)\\."),

	STREAMING("cpu",
			"reactor\\.netty\\.channel\\.MonoSendMany|org\\.springframework\\.http\\.codec\\.|tools\\.jackson\\.");

	final String cause;

	private final Pattern frames;

	Fault(String cause) {
		this.cause = cause;
		this.frames = Pattern.compile(Pattern.quote(ShortCalls.class.getName() + "." + method()) + "\\b");
	}

	Fault(String cause, String frames) {
		this.cause = cause;
		this.frames = Pattern.compile(frames);
	}

	/** Returns the guilty method, which is also the name of the application's timing. */
	String method() {
		return name().toLowerCase(Locale.ROOT);
	}

	boolean blocks() {
		return !this.cause.equals("cpu");
	}

	/** Tells whether a frame, which starts with its class and method, is at fault. */
	boolean isAt(String frame) {
		return this.frames.matcher(frame).lookingAt();
	}

}
