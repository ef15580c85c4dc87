package dev.loopmonitor.test;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.test.shop.Work;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs guarded tests in fresh JVMs that lack the optional libraries. */
class WithoutSpringTests {

	@Test
	void timesTheGlobalLoops() throws Exception {
		assertThat(FreshJvm.runWithout("spring-", GlobalCases.class)).contains("FAILED Event loop reactor-http",
				"(waiting) at dev.loopmonitor.test.shop.Work.sleep", "MODE SPANS");
	}

	@Test
	void probesGlobalLoopsThatAnEarlierTestMade() throws Exception {
		assertThat(FreshJvm.runWithout("spring-", GlobalCases.class, FreshJvm.GLOBAL_LOOPS_USED)).contains(
				"FAILED Event loop reactor-http", "(waiting) at dev.loopmonitor.test.shop.Work.sleep", "MODE PROBE");
	}

	@Test
	void needsOnlyNetty() throws Exception {
		assertThat(FreshJvm.runWithout("spring-|reactor-|micrometer-", NettyCases.class))
			.contains("FAILED Event loop bare-1");
	}

	@EnabledIf(Outcomes.NESTED_RUN)
	static class GlobalCases {

		@Test
		@NoLoopStalls
		void guilty(LoopMonitor monitor) {
			DisposableServer server = HttpServer.create().host("127.0.0.1").handle((request, response) -> {
				Work.sleep(600);
				return response.sendString(Mono.just("done"));
			}).bindNow();
			HttpClient.create()
				.get()
				.uri("http://127.0.0.1:" + server.port())
				.responseContent()
				.blockLast(Duration.ofMinutes(1));
			server.disposeNow();
			monitor.snapshot().groups().forEach((group) -> System.out.println("MODE " + group.mode()));
		}

	}

	@EnabledIf(Outcomes.NESTED_RUN)
	static class NettyCases {

		@Test
		@NoLoopStalls
		void guilty(LoopMonitor monitor) throws InterruptedException {
			EventLoopGroup loops = MonitoredLoops.group(monitor, "bare", 1, NioIoHandler.newFactory());
			loops.submit(() -> Work.sleep(400)).sync();
			loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
		}

	}

}
