package dev.loopmonitor.termite;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.Channel;
import dev.loopmonitor.termite.internal.sink.ConsoleOutput;
import dev.loopmonitor.termite.internal.sink.Limits;
import dev.loopmonitor.termite.internal.sink.Output;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/**
 * What Termite says about itself. It has queues of its own, because the console may be
 * the very thing that is stuck. Their threads start with the logger, and sleep until
 * there is something to say. Any thread may warn.
 */
final class Diagnostics {

	static final String LOGGER = "dev.loopmonitor.termite";

	private static final Limits LIMITS = new Limits(256, 1 << 20, Duration.ZERO, Duration.ZERO);

	private final AtomicReference<@Nullable Runnable> lastTask = new AtomicReference<>();

	private final Channel.Context context;

	private final Channel stderr;

	private final Channel log;

	Diagnostics(Origin origin, Clock clock, Supplier<OutputStream> stream) {
		this.context = new Channel.Context(origin, clock, LIMITS, (text) -> {
		});
		this.stderr = open("diagnostics on stderr", new ConsoleOutput(stream));
		this.log = open("diagnostics", (event, format) -> write(event.headline()));
	}

	private void write(String text) {
		Runnable lastTask = this.lastTask.getAndSet(null);
		if (lastTask != null) {
			lastTask.run();
		}
		if (!text.isEmpty()) {
			warnNow(text);
		}
	}

	/** Has the log's thread run a last task, for a loop that may not start a thread. */
	void finishWith(Runnable lastTask) {
		this.lastTask.set(lastTask);
		say(this.log, "");
	}

	private Channel open(String name, Output output) {
		try {
			return new Channel(name, output, List.of(LineFormat.PLAIN), 0, this.context);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	/** Warns in the application's log, on this thread. */
	static void warnNow(String text) {
		Logger logger = LoggerFactory.getLogger(LOGGER);
		if (logger instanceof NOPLogger) {
			System.err.println(text);
		}
		logger.warn(text);
	}

	/** Warns in the application's log, without blocking. */
	void warn(String text) {
		say(this.log, text);
	}

	/** Tells a programmer of a bad call, on stderr as Ruby does, without blocking. */
	void warnOnStderr(String text) {
		say(this.stderr, text);
	}

	private void say(Channel channel, String text) {
		if (!channel.tryOffer(Event.of(this.context.origin(), Severity.WARN, this.context.clock().instant(), text,
				Map.of(), channel.routes()))) {
			channel.drop();
		}
	}

	List<Channel> channels() {
		return List.of(this.stderr, this.log);
	}

}
