package dev.loopmonitor.loop.internal.stack;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import dev.loopmonitor.loop.internal.stack.Frames.Kind;

/**
 * Charges Reactor's share of matching routes to Spring's method that matches them.
 * <p>
 * Spring tries routes in a loop of Reactor's, and many samples of that loop show no frame
 * of Spring's. The frames below the loop are the same in all of them, so a loop that has
 * once been seen to match a route is known again by those.
 */
final class RouteMatching {

	private static final List<String> MATCHERS = List.of(
			"org.springframework.web.reactive.function.server.RouterFunctions$",
			"org.springframework.cloud.gateway.handler.AsyncPredicate$");

	private static final int MAX_LOOPS = 64;

	private final Map<Long, Site> matchers = new ConcurrentHashMap<>();

	/**
	 * Learns from a stack's sites, or adds the matcher to them if there are none.
	 * @param loop the index of the innermost source that is emitting
	 */
	void complete(CallStack stack, int loop, List<Site> sites) {
		if (sites.isEmpty()) {
			Site matcher = this.matchers.get(fingerprint(stack, loop));
			if (matcher != null) {
				sites.add(matcher);
			}
		}
		else if (isMatcher(sites.get(0).element())) {
			if (this.matchers.size() >= MAX_LOOPS) {
				this.matchers.clear();
			}
			this.matchers.put(fingerprint(stack, loop), new Site(sites.get(0).element(), false, null, null));
		}
	}

	private static boolean isMatcher(StackTraceElement frame) {
		return ("route".equals(frame.getMethodName()) || "apply".equals(frame.getMethodName()))
				&& Frames.startsWithAny(frame.getClassName(), MATCHERS);
	}

	private static long fingerprint(CallStack stack, int loop) {
		long hash = 0;
		for (int i = loop; i < stack.size(); i++) {
			// The frames of reflection change as the JVM warms up.
			if (stack.kind(i) != Kind.INDIRECTION) {
				hash = 31 * (31 * hash + stack.type(i).hashCode()) + stack.method(i).hashCode();
			}
		}
		return hash;
	}

}
