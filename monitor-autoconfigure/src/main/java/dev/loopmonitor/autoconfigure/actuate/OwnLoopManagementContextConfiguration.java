package dev.loopmonitor.autoconfigure.actuate;

import dev.loopmonitor.autoconfigure.internal.ConditionalOnSwitch;
import dev.loopmonitor.loop.LoopMonitor;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import reactor.netty.http.server.HttpServer;

/** Gives a separate management port an event loop of its own. */
@ManagementContextConfiguration(value = ManagementContextType.ANY, proxyBeanMethods = false)
@ConditionalOnClass({ HttpServer.class, NettyReactiveWebServerFactory.class })
@ConditionalOnSwitch(name = "loopmonitor.enabled", byDefault = true)
public final class OwnLoopManagementContextConfiguration {

	@Bean
	@Lazy(false)
	@ConditionalOnSwitch(name = "loopmonitor.management.own-loop", byDefault = false)
	OwnLoopCustomizer loopMonitorOwnLoop(Environment environment, LoopMonitor monitor) {
		return new OwnLoopCustomizer(environment, monitor);
	}

}
