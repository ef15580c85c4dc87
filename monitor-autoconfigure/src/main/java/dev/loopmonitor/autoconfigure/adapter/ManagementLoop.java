package dev.loopmonitor.autoconfigure.adapter;

import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import reactor.netty.http.server.HttpServer;

/**
 * The management server's own loop, which a subclass hands to its Boot's server factory.
 * It is probed and not timed, so that scrapes stay out of the application's spans. Not
 * for event loops.
 *
 * @since 0.2.0
 */
public abstract class ManagementLoop implements Ordered, SmartLifecycle, DisposableBean {

	/** Below the web server's, so the loop outlasts the server. */
	private static final int PHASE = 0;

	private final RenewableLoop loop = new RenewableLoop();

	private final LoopMonitor monitor;

	private volatile boolean running;

	/** Refuses an environment in which management has no port of its own. */
	protected ManagementLoop(Environment environment, LoopMonitor monitor) {
		if (ManagementPortType.get(environment) != ManagementPortType.DIFFERENT) {
			throw new InvalidConfigurationPropertyValueException("loopmonitor.management.own-loop", true,
					"Only a separate management port can have its own loop. Set management.server.port to another"
							+ " port than the server's, or remove this property.");
		}
		this.monitor = monitor;
	}

	/** Returns the server, moved to this loop. */
	protected final HttpServer runOn(HttpServer server) {
		return server.runOn(this.loop)
			.doOnBound((bound) -> this.monitor.discover(bound.channel().eventLoop().parent()));
	}

	@Override
	public final int getOrder() {
		return Ordered.LOWEST_PRECEDENCE;
	}

	@Override
	public final void start() {
		this.running = true;
	}

	@Override
	public final void stop() {
		this.running = false;
		this.loop.release();
	}

	@Override
	public final boolean isRunning() {
		return this.running;
	}

	@Override
	public final int getPhase() {
		return PHASE;
	}

	@Override
	public final void destroy() {
		this.loop.release();
	}

}
