package dev.loopmonitor.test;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.GlobalLoops;
import dev.loopmonitor.loop.report.Subscription;
import org.jspecify.annotations.Nullable;
import reactor.netty.http.HttpResources;
import reactor.netty.resources.LoopResources;

/**
 * A monitor for tests that have none from Spring. It watches Reactor Netty's global
 * loops, if that library is present.
 */
final class OwnMonitor implements AutoCloseable {

	private final LoopMonitor monitor;

	private final @Nullable Subscription globalLoops;

	OwnMonitor() {
		this.monitor = LoopMonitor.builder().build();
		this.globalLoops = hasReactorNetty() ? ReactorNetty.watch(this.monitor) : null;
	}

	private static boolean hasReactorNetty() {
		return OwnMonitor.class.getClassLoader().getResource("reactor/netty/http/HttpResources.class") != null;
	}

	LoopMonitor monitor() {
		return this.monitor;
	}

	@Override
	public void close() {
		this.monitor.close();
		if (this.globalLoops != null) {
			this.globalLoops.close();
		}
	}

	/** Keeps the optional library's types out of the outer class. */
	private static final class ReactorNetty {

		static Subscription watch(LoopMonitor monitor) {
			GlobalLoops claim = GlobalLoops.claim().reportTo(monitor);
			if (claim.problem() != null) {
				// An earlier test made the loops. This test must see them all the same.
				LoopResources loops = HttpResources.get();
				monitor.watch("reactor-http", loops.onServer(LoopResources.DEFAULT_NATIVE));
			}
			return claim::close;
		}

	}

}
