package dev.loopmonitor.autoconfigure.web;

import java.util.Objects;

import dev.loopmonitor.autoconfigure.actuate.LoopMonitorEndpoint;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * Matches unless the application extends the endpoint itself, because Actuator refuses a
 * second web extension.
 */
final class NoOtherExtension extends SpringBootCondition implements ConfigurationCondition {

	@Override
	public ConfigurationPhase getConfigurationPhase() {
		return ConfigurationPhase.REGISTER_BEAN;
	}

	@Override
	public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
		ConfigurableListableBeanFactory beans = Objects.requireNonNull(context.getBeanFactory());
		for (String name : beans.getBeanNamesForType(Object.class, true, false)) {
			EndpointWebExtension extension = beans.findAnnotationOnBean(name, EndpointWebExtension.class, false);
			if (extension != null && LoopMonitorEndpoint.class.isAssignableFrom(extension.endpoint())) {
				return ConditionOutcome.noMatch("Bean '" + name + "' extends the loopmonitor endpoint");
			}
		}
		return ConditionOutcome.match("No bean extends the loopmonitor endpoint");
	}

}
