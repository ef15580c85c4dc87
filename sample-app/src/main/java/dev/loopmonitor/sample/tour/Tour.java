package dev.loopmonitor.sample.tour;

import java.util.Set;

import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/**
 * Prints the addresses to open, and starts healthy traffic so that they show something.
 */
@Component
class Tour {

	private static final String GUIDE = """

			Loop Monitor's sample is running.

			  Start and stop faults at %1$s/

			  Dashboard   %2$s/loopmonitor/dashboard
			  Endpoint    %2$s/loopmonitor
			  Prometheus  %2$s/prometheus

			  Block for 3 ms:     curl -s '%1$s/price/[1-6000]' > /dev/null
			  The same, cured:    curl -s '%1$s/price/[1-6000]/offloaded' > /dev/null
			  Stall a loop:       curl %1$s/block    (also /regex /hash /socket /lock /flood /scheduler)
			  Slow but innocent:  curl %1$s/wait     (also /hash/offloaded)

			""";

	private final Addresses addresses;

	private final Traffic traffic;

	private final WarmUp warmUp;

	private final boolean healthyTraffic;

	private final Set<Load> faults;

	Tour(Environment environment, Addresses addresses, Traffic traffic, WarmUp warmUp) {
		this.addresses = addresses;
		this.traffic = traffic;
		this.warmUp = warmUp;
		this.healthyTraffic = environment.getProperty("sample.traffic", Boolean.class, true);
		this.faults = Binder.get(environment).bind("sample.faults", Bindable.setOf(Load.class)).orElseGet(Set::of);
	}

	@EventListener(ApplicationReadyEvent.class)
	void start() {
		if (!this.addresses.hasServer()) {
			return;
		}
		if (this.healthyTraffic) {
			this.warmUp.run();
			this.traffic.startHealthy();
		}
		System.out.print(GUIDE.formatted(this.addresses.server(), this.addresses.actuator()));
		this.faults.forEach(this.traffic::start);
	}

}
