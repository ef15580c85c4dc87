package dev.loopmonitor.autoconfigure.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.support.DefaultLifecycleProcessor;
import org.springframework.core.SpringProperties;

/**
 * Has files and sockets closed while a context is stopped, as a CRaC checkpoint needs. It
 * stops last and starts first, so what other beans say as they stop is written at once. A
 * context that is closing suspends nothing, since its beans still log as they are
 * destroyed.
 */
public abstract class SuspendingLifecycle
		implements SmartLifecycle, SmartInitializingSingleton, ApplicationListener<ContextClosedEvent> {

	private final ConfigurableApplicationContext context;

	private volatile boolean running;

	private volatile boolean closing;

	protected SuspendingLifecycle(ConfigurableApplicationContext context) {
		this.context = context;
	}

	protected abstract void suspend();

	protected abstract void resume();

	/** Returns the context's beans of a type, and makes none that does not exist yet. */
	protected final <T> List<T> existing(Class<T> type) {
		ConfigurableListableBeanFactory beans = this.context.getBeanFactory();
		return Arrays.stream(beans.getBeanNamesForType(type, false, false))
			.map(beans::getSingleton)
			.filter(type::isInstance)
			.map((bean) -> type.cast(Objects.requireNonNull(bean)))
			.toList();
	}

	/** A checkpoint on refresh comes before any start, so no stop precedes it. */
	@Override
	public final void afterSingletonsInstantiated() {
		if (DefaultLifecycleProcessor.ON_REFRESH_VALUE
			.equalsIgnoreCase(SpringProperties.getProperty(DefaultLifecycleProcessor.CHECKPOINT_PROPERTY_NAME))) {
			suspend();
		}
	}

	@Override
	public final void start() {
		this.running = true;
		resume();
	}

	@Override
	public final void stop() {
		this.running = false;
		if (!this.closing) {
			suspend();
		}
	}

	@Override
	public final void onApplicationEvent(ContextClosedEvent event) {
		if (event.getApplicationContext() == this.context) {
			this.closing = true;
			resume();
		}
	}

	@Override
	public final boolean supportsAsyncExecution() {
		return false;
	}

	@Override
	public final boolean isRunning() {
		return this.running;
	}

	/** A paused test context may still own the logger that the other contexts log to. */
	@Override
	public final boolean isPauseable() {
		return false;
	}

	@Override
	public final int getPhase() {
		return Integer.MIN_VALUE;
	}

}
