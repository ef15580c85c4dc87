package dev.loopmonitor.test;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.GlobalLoops;
import dev.loopmonitor.loop.reactor.ReactorSchedulers;
import dev.loopmonitor.loop.report.Subscription;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.netty.http.HttpResources;
import reactor.netty.resources.LoopResources;

/**
 * A monitor for tests that have none from Spring. It watches Reactor Netty's global loops
 * and Reactor's schedulers, if those libraries are present.
 */
// Before 5.13, JUnit closes only what is a CloseableResource.
@SuppressWarnings("deprecation")
final class OwnMonitor implements AutoCloseable, ExtensionContext.Store.CloseableResource {

	private final LoopMonitor monitor;

	private final @Nullable Subscription globalLoops;

	private final @Nullable ReactorSchedulers schedulers;

	OwnMonitor() {
		this.monitor = LoopMonitor.builder().build();
		this.schedulers = has("reactor/core/scheduler/Schedulers.class")
				? ReactorSchedulers.claim().reportTo(this.monitor) : null;
		this.globalLoops = has("reactor/netty/http/HttpResources.class") ? ReactorNetty.watch(this.monitor) : null;
	}

	private static boolean has(String classFile) {
		return OwnMonitor.class.getClassLoader().getResource(classFile) != null;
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
		if (this.schedulers != null) {
			this.schedulers.close();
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
