package dev.loopmonitor.loop.netty;

import java.util.HashMap;
import java.util.Map;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.TimedLoopResources.Shape;
import dev.loopmonitor.loop.source.SpanSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import reactor.netty.resources.LoopResources;

/**
 * Makes Reactor Netty loops whose every span is timed. Each method stands in for the
 * {@code LoopResources.create} with the same arguments, and the prefix names the group in
 * reports. Any thread but an event loop's may call it. The caller disposes of the result.
 *
 * @see MonitoredLoops
 */
public final class MonitoredLoopResources {

	private MonitoredLoopResources() {
	}

	/** Makes daemon loops, as many as Reactor Netty would. */
	public static LoopResources create(LoopMonitor monitor, String prefix) {
		return create(monitor, Shape.defaults(prefix));
	}

	/** Makes loops that also accept connections. */
	public static LoopResources create(LoopMonitor monitor, String prefix, int workerCount, boolean daemon) {
		return create(monitor, new Shape(prefix, -1, workerCount, daemon, true));
	}

	/** Makes loops with selectors of their own, unless {@code selectCount} is -1. */
	public static LoopResources create(LoopMonitor monitor, String prefix, int selectCount, int workerCount,
			boolean daemon) {
		return create(monitor, new Shape(prefix, selectCount, workerCount, daemon, true));
	}

	/** Makes loops on which a client need not stay on the loop that called it. */
	public static LoopResources create(LoopMonitor monitor, String prefix, int selectCount, int workerCount,
			boolean daemon, boolean colocate) {
		return create(monitor, new Shape(prefix, selectCount, workerCount, daemon, colocate));
	}

	/**
	 * Returns why no loops can be timed with the libraries on the class path, or null if
	 * they can. If they cannot, {@code create} warns and makes loops that are probed.
	 * @since 0.2.0
	 */
	public static @Nullable String obstacle() {
		return GroupFactories.obstacle();
	}

	private static LoopResources create(LoopMonitor monitor, Shape shape) {
		String obstacle = obstacle();
		if (obstacle != null) {
			LoggerFactory.getLogger("dev.loopmonitor")
				.warn("Loops from MonitoredLoopResources are probed and not timed, because {}.", obstacle);
			LoopResources loops = LoopResources.create(shape.prefix(), shape.selectCount(), shape.workerCount(),
					shape.daemon(), shape.colocate());
			monitor.watch(shape.prefix(), loops.onServer(LoopResources.DEFAULT_NATIVE));
			return loops;
		}
		Map<String, SpanSource> sources = new HashMap<>();
		for (String name : shape.groupNames()) {
			sources.put(name, monitor.source(name));
		}
		return new TimedLoopResources(shape, sources, null);
	}

}
