package dev.loopmonitor.autoconfigure.loop;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import shop.Gates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** A real server, whose stalls go to a log and a listener that never return. */
class HungObserverTests {

	private final CompletableFuture<Void> release = new CompletableFuture<>();

	private final List<String> logged = new CopyOnWriteArrayList<>();

	private final List<Stall> heard = new CopyOnWriteArrayList<>();

	@Test
	void serverServesAndStallsAreNamedWhileTheAppenderAndAListenerHang() throws InterruptedException {
		AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
			@Override
			protected void append(ILoggingEvent event) {
				HungObserverTests.this.logged.add(event.getFormattedMessage());
				HungObserverTests.this.release.join();
			}
		};
		appender.start();
		try (RunningShop shop = new RunningShop()) {
			Logger logger = (Logger) LoggerFactory.getLogger("dev.loopmonitor.stalls");
			logger.addAppender(appender);
			shop.monitor().onStall((stall) -> {
				this.heard.add(stall);
				this.release.join();
			});
			try {
				shop.get("/contend?ms=300");
				await().atMost(RunningShop.PATIENCE).until(() -> !this.logged.isEmpty() && !this.heard.isEmpty());
				servesAndNamesAStall(shop);
				assertThat(this.logged).hasSize(1);
				assertThat(this.heard).hasSize(1);
				this.release.complete(null);
				assertThat(shop.monitor().catchUp(RunningShop.PATIENCE)).isTrue();
				assertThat(this.logged).anyMatch((entry) -> entry.contains("Route: GET /query/{id}"));
				assertThat(this.heard).extracting(Stall::route).contains("GET /query/{id}");
			}
			finally {
				this.release.complete(null);
				logger.detachAppender(appender);
			}
		}
	}

	private static void servesAndNamesAStall(RunningShop shop) {
		CompletableFuture<?> request = shop.send("/query/1");
		try {
			shop.awaitStall((stall) -> "GET /query/{id}".equals(stall.route()) && stall.cause() == Cause.WAITING);
		}
		finally {
			shop.context.getBean(Gates.class).release();
		}
		request.join();
		for (int i = 0; i < 50; i++) {
			assertThat(shop.get("/item/" + i)).isEqualTo(Integer.toString(i));
		}
		assertThat(shop.get("/actuator/loopmonitor")).contains("GET /query/{id}");
		await().atMost(RunningShop.PATIENCE)
			.untilAsserted(() -> assertThat(shop.get("/actuator/prometheus")).contains("route=\"GET /query/{id}\""));
	}

}
