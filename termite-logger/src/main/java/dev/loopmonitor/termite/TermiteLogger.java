package dev.loopmonitor.termite;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.AppendableOutput;
import dev.loopmonitor.termite.internal.sink.Slf4jOutput;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * A structured logger that is safe on an event loop.
 * <p>
 * A call captures the time, the thread and a copy of the data. Each sink has its own
 * bounded queue and its own thread. When a queue is full an event loop drops the event,
 * and any other thread waits a bounded time first. Drops are {@linkplain #dropped()
 * counted}, and reported in the sink once it recovers.
 * <p>
 * Any thread may call any method. Keep the {@code addLogger} methods, which take a lock,
 * off event loops.
 */
public final class TermiteLogger implements LevelLogger, AutoCloseable {

	private final Dispatcher dispatcher;

	private final Origin origin;

	private final boolean view;

	TermiteLogger(Dispatcher dispatcher, Origin origin, boolean view) {
		this.dispatcher = dispatcher;
		this.origin = origin;
		this.view = view;
	}

	/** Starts a logger with the process's Ecology and Termite's defaults. */
	public static TermiteBuilder builder() {
		return new TermiteBuilder();
	}

	@Override
	public boolean isEnabled(Level level) {
		Routing routing = this.dispatcher.routing();
		return this.dispatcher.threshold.admits(level.severity())
				&& (!routing.isOnlySlf4j() || routing.routesFor(level.severity()) != 0);
	}

	@Override
	public void log(@Nullable Level level, @Nullable Object message, @Nullable Object data,
			@Nullable Throwable thrown) {
		Severity severity = (level != null) ? level.severity() : Severity.UNKNOWN;
		if (!this.dispatcher.threshold.admits(severity)) {
			return;
		}
		if (thrown == null && data instanceof Throwable failure) {
			this.dispatcher.log(this.origin, severity, message, null, failure, -1);
		}
		else {
			this.dispatcher.log(this.origin, severity, message, data, thrown, -1);
		}
	}

	/** Logs at info, like Ruby's {@code <<}. */
	public TermiteLogger append(@Nullable Object message) {
		info(message);
		return this;
	}

	/**
	 * Returns a view that logs under another component. It shares all else with this
	 * logger, and is cheap enough to make for one call.
	 * @param component null removes the default component
	 */
	public TermiteLogger withComponent(@Nullable String component) {
		return new TermiteLogger(this.dispatcher, this.origin.withComponent(component), true);
	}

	/**
	 * Returns a view that logs under another application.
	 * @param application null keeps the present one
	 */
	public TermiteLogger withApplication(@Nullable String application) {
		return new TermiteLogger(this.dispatcher,
				(application != null) ? this.origin.withApplication(application) : this.origin, true);
	}

	/** Returns the level that applies to this thread now. */
	public Level getLevel() {
		return Level.at(this.dispatcher.threshold.current());
	}

	/** Sets the level below which no sink gets an event. */
	public void setLevel(Level level) {
		this.dispatcher.threshold.set(level);
	}

	/** Returns the lowest level that stdout takes, or null if it takes none. */
	public @Nullable Level getStdoutLevel() {
		return levelOf(Destinations.STDOUT);
	}

	/** Sets the lowest level of every stdout sink. The logger's level still applies. */
	public void setStdoutLevel(Level level) {
		this.dispatcher.reroute((routing) -> routing.withMin(Destinations.STDOUT, level.number()));
	}

	/** Returns the lowest level that stderr takes, or null if it takes none. */
	public @Nullable Level getStderrLevel() {
		return levelOf(Destinations.STDERR);
	}

	/**
	 * Sets the lowest level of every stderr sink. In the flat form stdout stops there.
	 */
	public void setStderrLevel(Level level) {
		this.dispatcher.reroute((routing) -> routing.withMin(Destinations.STDERR, level.number()));
	}

	private @Nullable Level levelOf(String destination) {
		int min = this.dispatcher.routing().minOf(destination);
		return (min < Setting.ABOVE_ALL) ? Level.at(min) : null;
	}

	/** Runs a block in which this thread logs only errors and above. */
	public void silence(Runnable block) {
		silence(Level.ERROR, block);
	}

	/**
	 * Runs a block under another level. Only this thread is affected, and only until the
	 * block returns: work that the block schedules runs under the usual level.
	 */
	public void silence(Level level, Runnable block) {
		this.dispatcher.threshold.during(level, () -> {
			block.run();
			return level;
		});
	}

	/** Like {@link #silence(Level, Runnable)}, for a block with a result. */
	public <T extends @Nullable Object> T silenceAndGet(Level level, Supplier<T> block) {
		return this.dispatcher.threshold.during(level, block);
	}

	/**
	 * Passes every event on to another logger, whose own level, application and fields
	 * then apply. Closing this logger does not close that one.
	 * @throws IllegalArgumentException if that would make a cycle
	 */
	public void addLogger(TermiteLogger logger) {
		ExtraLoggers.chain(this.dispatcher, logger.dispatcher);
	}

	/** Also writes to an SLF4J logger, with the data as key-value pairs. */
	public void addLogger(Logger logger) {
		ExtraLoggers.add(this.dispatcher, "logger " + logger.getName(), new Slf4jOutput(logger), LineFormat.PLAIN,
				logger);
	}

	/** Also writes each message and a newline to a target, from one other thread. */
	public void addLogger(Appendable target) {
		addLogger(target, false, false);
	}

	/** Like {@link #addLogger(Appendable)}, with the prefix or the data if asked for. */
	public void addLogger(Appendable target, boolean prefix, boolean data) {
		ExtraLoggers.add(this.dispatcher, target.getClass().getName(), new AppendableOutput(target),
				new LineFormat(prefix ? this.dispatcher.context.clock().getZone() : null, data, true, null), null);
	}

	/**
	 * Returns a mirror that logs under this logger's component. Until it is closed, a
	 * {@link TermiteAppender} that writes to this logger skips the SLF4J logger's events.
	 * @since 0.2.0
	 */
	public Slf4jMirror mirror(Logger logger) {
		return new Slf4jMirror(this.dispatcher, this.origin, logger);
	}

	/** Starts a thread whose uncaught exception is logged. */
	public Thread startThread(Runnable task) {
		Thread thread = threadFactory().newThread(task);
		thread.start();
		return thread;
	}

	/** Returns a factory of threads whose uncaught exceptions are logged. */
	public ThreadFactory threadFactory() {
		return (task) -> {
			Thread thread = new Thread(task);
			thread.setUncaughtExceptionHandler(uncaughtExceptionHandler());
			return thread;
		};
	}

	/** Returns a handler that logs at warn: first the message, then the stack trace. */
	public Thread.UncaughtExceptionHandler uncaughtExceptionHandler() {
		return (thread, thrown) -> {
			warn(() -> "Exception in thread: " + ((thrown.getMessage() != null) ? thrown.getMessage() : thrown));
			warn(() -> "Backtrace:\n" + Event.traceOf(thrown));
		};
	}

	/**
	 * Waits until all that was logged before has been written. An event loop never waits.
	 * @return false if something is still unwritten
	 */
	public boolean flush(Duration limit) {
		return this.dispatcher.flush(limit);
	}

	/**
	 * Writes what is queued, within the time limit for closing, and closes every file and
	 * socket, as a checkpoint of the process needs. Later events for those sinks wait in
	 * their queues for {@link #resume}, {@link #close} or the JVM's exit. The other sinks
	 * go on writing. An event loop never waits.
	 * @return false if time ran out, and something may still be open
	 * @since 0.2.0
	 */
	public boolean suspend() {
		return this.dispatcher.suspend();
	}

	/**
	 * Writes again after {@link #suspend}, beginning with the events that have waited.
	 * @since 0.2.0
	 */
	public void resume() {
		this.dispatcher.resume();
	}

	/**
	 * Returns views of the loggers that {@code TermiteAppender}s with destinations of
	 * their own have now, so that they can be suspended too.
	 * @since 0.2.0
	 */
	public static List<TermiteLogger> ofAppenders() {
		return AppenderLoggers.views();
	}

	/** Returns how many events were lost, counted once for each sink that lost them. */
	public long dropped() {
		return this.dispatcher.dropped();
	}

	/** Returns how often a write failed, or a call's arguments could not be used. */
	public long errors() {
		return this.dispatcher.errors();
	}

	/**
	 * Writes what is queued, within the time limit, and ends the threads. Later events
	 * are dropped. On an event loop this returns at once, and another thread does the
	 * work. Closing a view does nothing.
	 */
	@Override
	public void close() {
		if (!this.view && !SharedTarget.keepsOpen(this.dispatcher)) {
			this.dispatcher.close();
		}
	}

	/**
	 * Makes this the logger behind every {@code TermiteAppender} that has no destination
	 * of its own. Once closed, it still serves those appenders until Logback stops them.
	 */
	public void serveAppenders() {
		SharedTarget.attach(this.dispatcher);
	}

	Dispatcher dispatcher() {
		return this.dispatcher;
	}

}
