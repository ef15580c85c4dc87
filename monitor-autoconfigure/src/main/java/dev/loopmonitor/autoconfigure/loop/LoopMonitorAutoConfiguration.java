package dev.loopmonitor.autoconfigure.loop;

import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.autoconfigure.internal.ConditionalOnSwitch;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.LoopMonitorBuilder;
import dev.loopmonitor.loop.stall.RouteResolver;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerMapping;

/** Provides the {@link LoopMonitor}, and puts the application's loops under it. */
@AutoConfiguration
@ConditionalOnSwitch(name = "loopmonitor.enabled", byDefault = true)
@EnableConfigurationProperties(LoopMonitorProperties.class)
@Import({ TimedLoopsConfiguration.class, DiscoveryConfiguration.class })
public final class LoopMonitorAutoConfiguration {

	@Bean
	@Lazy(false)
	@ConditionalOnMissingBean
	LoopMonitor loopMonitor(LoopMonitorProperties properties, BeanFactory beanFactory,
			ObjectProvider<RouteResolver> routes, ObjectProvider<LoopMonitorBuilderCustomizer> customizers) {
		List<String> ownPackages = new ArrayList<>(
				AutoConfigurationPackages.has(beanFactory) ? AutoConfigurationPackages.get(beanFactory) : List.of());
		ownPackages.remove("");
		LoopMonitorBuilder builder = PropertySettings.builder(properties, ownPackages);
		routes.ifAvailable(builder::routes);
		customizers.orderedStream().forEach((customizer) -> customizer.customize(builder));
		return builder.build();
	}

	@Bean
	MonitorLifecycle loopMonitorLifecycle(ConfigurableApplicationContext context) {
		return new MonitorLifecycle(context);
	}

	@Bean
	StartupReport loopMonitorStartupReport(ApplicationContext context, LoopMonitor monitor,
			ObjectProvider<GlobalLoopsInstaller> installer) {
		return new StartupReport(context, monitor, installer.getIfAvailable());
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(RequestMappingHandlerMapping.class)
	static class RoutesConfiguration {

		@Bean
		@ConditionalOnMissingBean(RouteResolver.class)
		HandlerRoutes loopMonitorRoutes(ObjectProvider<RequestMappingHandlerMapping> mappings) {
			return new HandlerRoutes(mappings);
		}

	}

}
