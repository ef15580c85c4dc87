package dev.loopmonitor.autoconfigure.actuate;

import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.Ordered;

/** Moves the management server off the application's loops. */
final class OwnLoopCustomizer
		implements WebServerFactoryCustomizer<NettyReactiveWebServerFactory>, Ordered, SmartLifecycle, DisposableBean {

	/** Below the web server's, so the loop outlasts the server. */
	private static final int PHASE = 0;

	private final ManagementLoop loop = new ManagementLoop();

	private final LoopMonitor monitor;

	private volatile boolean running;

	OwnLoopCustomizer(LoopMonitor monitor) {
		this.monitor = monitor;
	}

	// The loop is probed and not timed, so scrapes stay out of the application's spans.
	@Override
	public void customize(NettyReactiveWebServerFactory factory) {
		factory.setResourceFactory(null);
		factory.addServerCustomizers((server) -> server.runOn(this.loop)
			.doOnBound((bound) -> this.monitor.discover(bound.channel().eventLoop().parent())));
	}

	@Override
	public int getOrder() {
		return Ordered.LOWEST_PRECEDENCE;
	}

	@Override
	public void start() {
		this.running = true;
	}

	@Override
	public void stop() {
		this.running = false;
		this.loop.release();
	}

	@Override
	public boolean isRunning() {
		return this.running;
	}

	@Override
	public int getPhase() {
		return PHASE;
	}

	@Override
	public void destroy() {
		this.loop.release();
	}

}
