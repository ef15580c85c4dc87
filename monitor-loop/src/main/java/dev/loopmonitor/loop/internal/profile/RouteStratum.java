package dev.loopmonitor.loop.internal.profile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.stack.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Shares one group's blocked time, or its computing, out among routes. Confined to the
 * watchdog.
 * <p>
 * Every look notes which request the loop is in, which needs no stack. But that request
 * may only have triggered the code. So the recent stacks that were taken in a route's
 * requests say how much of its time is its own, and whose the rest is.
 */
final class RouteStratum {

	/** Stands for no request, or for no route. */
	private static final String NONE = "";

	private static final int STACKS_PER_ROUTE = 8;

	private static final int MAX_ROUTES = 128;

	/** Time that finds no look for this long stays without a route. */
	private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

	/**
	 * For the route that a loop was in, the routes for which its latest stacks worked.
	 */
	private final Map<String, Deque<String>> proven = new LinkedHashMap<>();

	private final List<Look> looks = new ArrayList<>();

	private final List<Trace> stacks = new ArrayList<>();

	private final boolean blocked;

	private long measured;

	private long waited;

	RouteStratum(boolean blocked) {
		this.blocked = blocked;
	}

	/**
	 * Notes a look.
	 * @param request the request that the loop was in
	 * @param nanos the most time that it can support
	 * @param brief whether its span was too young for a stack to catch, so that the
	 * request must be believed while no stack says otherwise
	 */
	void look(@Nullable RequestRecord request, double nanos, boolean brief) {
		this.looks.add(new Look(request, nanos, brief));
	}

	/** Takes a stack that has a site. */
	void add(Trace stack) {
		// One in a request that changed meanwhile speaks for no route.
		if (stack.request() != null || stack.proof() == null) {
			this.stacks.add(stack);
		}
	}

	/** Ends an interval. Only now has a request that was in a filter got its route. */
	void share(long measuredNanos, long elapsedNanos, List<RouteShare> shares) {
		this.stacks.forEach(this::learn);
		this.stacks.clear();
		this.measured += measuredNanos;
		this.waited += elapsedNanos;
		if (this.looks.isEmpty() && this.waited < PATIENCE_NANOS) {
			return;
		}
		double supported = this.looks.stream().mapToDouble(Look::nanos).sum();
		Map<String, Double> times = new HashMap<>();
		for (Look look : this.looks) {
			String route = routeOf(look.request);
			Collection<String> owners = this.proven.get(route);
			owners = (owners != null) ? owners : List.of(look.brief ? route : NONE);
			for (String owner : owners) {
				times.merge(owner, look.nanos * Math.min(1, this.measured / supported) / owners.size(), Double::sum);
			}
		}
		times.remove(NONE);
		times.forEach((route, nanos) -> shares.add(new RouteShare(route, Math.round(nanos), this.blocked)));
		this.looks.clear();
		this.measured = 0;
		this.waited = 0;
	}

	private void learn(Trace stack) {
		String route = routeOf(stack.request());
		Site site = stack.sites().get(0);
		Deque<String> owners = Objects.requireNonNullElseGet(this.proven.remove(route), ArrayDeque::new);
		if (owners.size() == STACKS_PER_ROUTE) {
			owners.removeFirst();
		}
		owners.addLast((stack.ownerOf(site) != null) ? route : Objects.requireNonNullElse(site.route(), NONE));
		if (this.proven.size() == MAX_ROUTES) {
			this.proven.remove(this.proven.keySet().iterator().next());
		}
		this.proven.put(route, owners);
	}

	private static String routeOf(@Nullable RequestRecord request) {
		return (request != null) ? Objects.requireNonNullElse(request.description().route(), NONE) : NONE;
	}

	private record Look(@Nullable RequestRecord request, double nanos, boolean brief) {
	}

}
