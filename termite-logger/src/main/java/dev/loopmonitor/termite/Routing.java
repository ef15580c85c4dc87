package dev.loopmonitor.termite;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.Channel;
import dev.loopmonitor.termite.internal.sink.Slf4jOutput;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Which sinks take which levels, with one bit for each sink. Immutable, so that a call
 * reads it without a lock, and an event keeps the routes that it had when it was logged.
 */
final class Routing {

	static final int MAX_SINKS = Long.SIZE;

	final Channel[] channels;

	final Dispatcher[] chained;

	/** The sinks that lead to SLF4J. */
	final long slf4j;

	/** The sinks that are neither SLF4J nor an extra logger. */
	final long own;

	private final List<Route> routes;

	private final boolean flat;

	private final long[] bySeverity = new long[Severity.values().length];

	private final @Nullable Logger[] gates;

	/**
	 * Creates a routing.
	 * @param routes in the order of their bits
	 * @param flat whether stdout stops where stderr starts
	 */
	Routing(List<Route> routes, List<Dispatcher> chained, boolean flat) {
		this.routes = List.copyOf(routes);
		this.flat = flat;
		this.chained = chained.toArray(Dispatcher[]::new);
		this.channels = routes.stream().map(Route::channel).distinct().toArray(Channel[]::new);
		this.gates = routes.stream().map(Route::levelSource).toArray(Logger[]::new);
		this.slf4j = where((route) -> route.levelSource() != null);
		this.own = where((route) -> route.levelSource() == null && !route.extra());
		int stderr = flat ? minOf(Destinations.STDERR) : Setting.ABOVE_ALL;
		for (int i = 0; i < this.bySeverity.length; i++) {
			int level = i;
			this.bySeverity[i] = where((route) -> route.min() <= level && level <= route.max()
					&& (level < stderr || !route.leadsTo(Destinations.STDOUT)));
		}
	}

	/** Returns the sinks that take a level, as far as their SLF4J loggers agree. */
	long routesFor(Severity severity) {
		long taking = this.bySeverity[severity.number()];
		for (long left = taking & this.slf4j; left != 0; left &= left - 1) {
			Logger levelSource = this.gates[Long.numberOfTrailingZeros(left)];
			if (levelSource != null && !Slf4jOutput.isEnabled(levelSource, severity)) {
				taking &= ~Long.lowestOneBit(left);
			}
		}
		return taking;
	}

	/** Tells whether SLF4J's levels alone decide what is written. */
	boolean isOnlySlf4j() {
		return this.slf4j != 0 && Long.bitCount(this.slf4j) == this.gates.length && this.chained.length == 0;
	}

	long where(Predicate<Route> test) {
		long found = 0;
		for (int i = 0; i < this.routes.size(); i++) {
			found |= test.test(this.routes.get(i)) ? 1L << i : 0;
		}
		return found;
	}

	int size() {
		return this.routes.size();
	}

	/** Returns the lowest level that goes to a destination. */
	int minOf(String destination) {
		return this.routes.stream()
			.filter((route) -> route.leadsTo(destination))
			.mapToInt(Route::min)
			.min()
			.orElse(Setting.ABOVE_ALL);
	}

	Routing withMin(String destination, int min) {
		return new Routing(this.routes.stream()
			.map((route) -> route.leadsTo(destination)
					? new Route(route.channel(), min, route.max(), route.levelSource(), route.extra()) : route)
			.toList(), List.of(this.chained), this.flat);
	}

	Routing with(Route route) {
		List<Route> more = new ArrayList<>(this.routes);
		more.add(route);
		return new Routing(more, List.of(this.chained), this.flat);
	}

	Routing with(Dispatcher next) {
		List<Dispatcher> more = new ArrayList<>(List.of(this.chained));
		more.add(next);
		return new Routing(this.routes, more, this.flat);
	}

	/**
	 * One sink.
	 *
	 * @param levelSource the SLF4J logger that it leads to, if any
	 * @param extra whether it was added to a finished logger
	 */
	record Route(Channel channel, int min, int max, @Nullable Logger levelSource, boolean extra) {

		boolean leadsTo(String destination) {
			return this.channel.name().equals(destination);
		}

	}

}
