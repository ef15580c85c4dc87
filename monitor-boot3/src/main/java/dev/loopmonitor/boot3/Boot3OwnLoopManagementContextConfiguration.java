package dev.loopmonitor.boot3;

import dev.loopmonitor.autoconfigure.adapter.ManagementLoop;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.loop.LoopMonitor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.web.embedded.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import reactor.netty.http.server.HttpServer;

/**
 * Gives a separate management port an event loop of its own on Boot 3.
 *
 * @since 0.2.0
 */
@ManagementContextConfiguration(value = ManagementContextType.ANY, proxyBeanMethods = false)
@ConditionalOnClass({ HttpServer.class, NettyReactiveWebServerFactory.class })
public final class Boot3OwnLoopManagementContextConfiguration {

	@Bean
	@Lazy(false)
	@Nullable OwnLoopCustomizer loopMonitorOwnLoop(Environment environment, ObjectProvider<LoopMonitorProperties> properties,
			ObjectProvider<LoopMonitor> monitor) {
		// The properties are no bean when the monitor is switched off.
		LoopMonitorProperties settings = properties.getIfAvailable();
		return (settings != null && settings.getManagement().isOwnLoop())
				? new OwnLoopCustomizer(environment, monitor.getObject()) : null;
	}

	static final class OwnLoopCustomizer extends ManagementLoop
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

}
