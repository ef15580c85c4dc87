package dev.loopmonitor.autoconfigure.reactor;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.reactor.ReactorSchedulers;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import reactor.core.scheduler.Schedulers;

/**
 * Claims Reactor's schedulers for as long as the context lives. It does so while bean
 * definitions are registered, because the next step initialises configuration classes,
 * and with them any scheduler in a static field.
 */
final class SchedulersInstaller
		implements BeanDefinitionRegistryPostProcessor, SmartInitializingSingleton, DisposableBean {

	private static final Log logger = LogFactory.getLog("dev.loopmonitor");

	private @Nullable ReactorSchedulers claim;

	private Set<String> settingsAtClaim = Set.of();

	private @Nullable ConfigurableListableBeanFactory beanFactory;

	@Override
	public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
		this.claim = ReactorSchedulers.claim();
		this.settingsAtClaim = settings();
	}

	@Override
	public void postProcessBeanFactory(ConfigurableListableBeanFactory beanFactory) {
		this.beanFactory = beanFactory;
	}

	@Override
	public void afterSingletonsInstantiated() {
		if (this.claim != null && this.beanFactory != null) {
			this.claim.reportTo(this.beanFactory.getBean(LoopMonitor.class));
		}
		Set<String> late = settings();
		late.removeAll(this.settingsAtClaim);
		if (!late.isEmpty()) {
			logger.warn("The system properties " + late + " have no effect, because Loop Monitor had loaded Reactor's"
					+ " schedulers before a bean set them. Pass them with -D, or set them in main.");
		}
		if (Schedulers.DEFAULT_BOUNDED_ELASTIC_ON_VIRTUAL_THREADS) {
			logger.info("The exhaustion of boundedElastic is not reported while it runs on virtual threads.");
		}
	}

	private static Set<String> settings() {
		return System.getProperties()
			.stringPropertyNames()
			.stream()
			.filter((name) -> name.matches("reactor\\.schedulers\\.default\\w+"))
			.collect(Collectors.toCollection(TreeSet::new));
	}

	@Override
	public void destroy() {
		if (this.claim != null) {
			this.claim.close();
		}
	}

}
