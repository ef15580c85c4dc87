package dev.loopmonitor.autoconfigure.hastur;

import dev.loopmonitor.autoconfigure.internal.SuspendingLifecycle;
import dev.loopmonitor.hastur.Hastur;
import org.slf4j.LoggerFactory;
import org.springframework.context.ConfigurableApplicationContext;

/** Suspends every Hastur bean while the context is stopped. */
final class HasturLifecycle extends SuspendingLifecycle {

	HasturLifecycle(ConfigurableApplicationContext context) {
		super(context);
	}

	@Override
	protected void suspend() {
		for (Hastur hastur : existing(Hastur.class)) {
			if (!hastur.suspend()) {
				LoggerFactory.getLogger(Hastur.class)
					.warn("Hastur is still sending, so its socket may be open although the context has stopped."
							+ " Raise loopmonitor.hastur.flush-timeout.");
			}
		}
	}

	@Override
	protected void resume() {
		existing(Hastur.class).forEach(Hastur::resume);
	}

}
