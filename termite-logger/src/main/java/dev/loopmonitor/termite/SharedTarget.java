package dev.loopmonitor.termite;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import org.jspecify.annotations.Nullable;

/**
 * Where appenders meet the application's logger. Logback starts before that logger exists
 * and stops after it is closed, so early events wait here, and closing is put off until
 * the last appender has stopped. {@link #accept} is lock-free.
 */
final class SharedTarget {

	private static final long MAX_BACKLOG_BYTES = 1 << 20;

	private static final Queue<Event> backlog = new ConcurrentLinkedQueue<>();

	private static final AtomicLong backlogBytes = new AtomicLong();

	private static final AtomicLong overflow = new AtomicLong();

	private static volatile @Nullable Dispatcher target;

	private static int appenders;

	private static boolean closedByOwner;

	private SharedTarget() {
	}

	static @Nullable Dispatcher current() {
		return target;
	}

	static void accept(Event event) {
		Dispatcher current = target;
		if (current != null) {
			current.acceptFromSlf4j(event);
			return;
		}
		if (backlogBytes.addAndGet(event.bytes()) > MAX_BACKLOG_BYTES) {
			backlogBytes.addAndGet(-event.bytes());
			overflow.incrementAndGet();
			return;
		}
		backlog.add(event);
		current = target;
		if (current != null) {
			drainTo(current);
		}
	}

	static synchronized void attach(Dispatcher logger) {
		Dispatcher previous = target;
		drainTo(logger);
		target = logger;
		drainTo(logger);
		if (previous != null && previous != logger && closedByOwner) {
			previous.close();
		}
		closedByOwner = false;
		long lost = overflow.getAndSet(0);
		if (lost > 0) {
			logger.countDropped(lost);
			Diagnostics.warnNow("TermiteAppender dropped " + lost + " events before the Termite logger existed");
		}
		if (appenders > 0 && logger.routing().isOnlySlf4j()) {
			// The log may have no other appender.
			System.err.println("TermiteAppender has nowhere to write. Give the Termite logger sinks or an Ecology "
					+ "file, or give the appender a destination of its own.");
		}
	}

	private static void drainTo(Dispatcher logger) {
		for (Event event = take(); event != null; event = take()) {
			logger.acceptFromSlf4j(event);
		}
	}

	private static @Nullable Event take() {
		Event event = backlog.poll();
		if (event != null) {
			backlogBytes.addAndGet(-event.bytes());
		}
		return event;
	}

	/**
	 * Hears that a logger's owner is done with it, and tells whether appenders are not.
	 */
	static boolean keepsOpen(Dispatcher logger) {
		if (target != logger || !retain(logger)) {
			return false;
		}
		logger.resume();
		logger.flush(logger.context.limits().closeTimeout());
		return true;
	}

	private static synchronized boolean retain(Dispatcher logger) {
		if (target != logger) {
			return false;
		}
		closedByOwner = appenders > 0;
		target = closedByOwner ? logger : null;
		return closedByOwner;
	}

	static synchronized void appenderStarted() {
		appenders++;
	}

	static synchronized void appenderStopped() {
		if (--appenders > 0) {
			return;
		}
		Dispatcher current = target;
		if (current != null && closedByOwner) {
			target = null;
			current.close();
		}
		// No logger came, most likely because start-up failed. These events may say why.
		for (Event event = take(); event != null; event = take()) {
			System.err.print(LineFormat.PLAIN.line(event));
		}
		long lost = overflow.getAndSet(0);
		if (lost > 0) {
			System.err.println("TermiteAppender dropped " + lost + " more events, for want of a Termite logger");
		}
	}

}
