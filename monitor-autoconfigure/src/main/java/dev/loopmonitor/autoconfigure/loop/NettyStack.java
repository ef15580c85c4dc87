package dev.loopmonitor.autoconfigure.loop;

import dev.loopmonitor.loop.netty.MonitoredLoopResources;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.ClassUtils;

/** Matches if Reactor Netty is present, and tells whether its loops can be timed. */
final class NettyStack implements Condition {

	private static final String HTTP_RESOURCES = "reactor.netty.http.HttpResources";

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		return ClassUtils.isPresent(HTTP_RESOURCES, context.getClassLoader());
	}

	/** Returns what stands in the way and what follows from it, or null. */
	static @Nullable String obstacle(@Nullable ClassLoader classLoader) {
		if (!ClassUtils.isPresent(HTTP_RESOURCES, classLoader)) {
			return "No event loop is timed by itself, because Reactor Netty is not on the class path. Only Netty groups"
					+ " that are beans, come from MonitoredLoops or are passed to LoopMonitor.watch are watched.";
		}
		String obstacle = MonitoredLoopResources.obstacle();
		return (obstacle != null) ? "Spans are not timed, because " + obstacle
				+ ". The loops get lag, stalls and culprits from a probe, but no span histogram." : null;
	}

}
