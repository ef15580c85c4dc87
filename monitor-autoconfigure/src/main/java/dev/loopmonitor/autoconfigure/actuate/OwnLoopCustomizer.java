package dev.loopmonitor.autoconfigure.actuate;

import dev.loopmonitor.autoconfigure.adapter.ManagementLoop;
import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.core.env.Environment;

/** Moves the management server off the application's loops. */
final class OwnLoopCustomizer extends ManagementLoop
		implements WebServerFactoryCustomizer<NettyReactiveWebServerFactory> {

	OwnLoopCustomizer(Environment environment, LoopMonitor monitor) {
		super(environment, monitor);
	}

	@Override
	public void customize(NettyReactiveWebServerFactory factory) {
		factory.setResourceFactory(null);
		factory.addServerCustomizers(this::runOn);
	}

}
