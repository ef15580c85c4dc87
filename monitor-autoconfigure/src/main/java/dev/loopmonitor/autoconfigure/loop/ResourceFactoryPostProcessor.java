package dev.loopmonitor.autoconfigure.loop;

import java.lang.reflect.Field;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoopResources;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.util.ReflectionUtils;

/**
 * Times the loops that a {@link ReactorResourceFactory} makes when it is told not to use
 * the global ones, as it is in every Spring Boot test. A supplier that the application
 * set stays.
 */
final class ResourceFactoryPostProcessor implements BeanPostProcessor {

	private final ObjectProvider<LoopMonitor> monitor;

	private final String supplierField;

	ResourceFactoryPostProcessor(ObjectProvider<LoopMonitor> monitor) {
		this(monitor, "loopResourcesSupplier");
	}

	ResourceFactoryPostProcessor(ObjectProvider<LoopMonitor> monitor, String supplierField) {
		this.monitor = monitor;
		this.supplierField = supplierField;
	}

	@Override
	public Object postProcessBeforeInitialization(Object bean, String beanName) {
		if (bean instanceof ReactorResourceFactory factory && MonitoredLoopResources.obstacle() == null) {
			install(factory, beanName);
		}
		return bean;
	}

	private void install(ReactorResourceFactory factory, String beanName) {
		// The supplier has no getter. The default is a lambda of the factory's own class.
		Field field = ReflectionUtils.findField(ReactorResourceFactory.class, this.supplierField);
		Object supplier = (field != null && field.trySetAccessible()) ? ReflectionUtils.getField(field, factory) : null;
		if (supplier != null && supplier.getClass().getNestHost() == ReactorResourceFactory.class) {
			factory.setLoopResourcesSupplier(
					() -> MonitoredLoopResources.create(this.monitor.getObject(), "webflux-http"));
		}
		else if (supplier == null && !factory.isUseGlobalResources()) {
			LogFactory.getLog("dev.loopmonitor")
				.warn("The loops of bean '" + beanName + "' are not timed, because its supplier of loops cannot be read"
						+ " in this version of Spring. They are probed, which gives no span histogram. Pass loops from"
						+ " MonitoredLoopResources.create to its setLoopResources.");
		}
	}

}
