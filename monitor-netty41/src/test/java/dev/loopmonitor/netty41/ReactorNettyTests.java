package dev.loopmonitor.netty41;

import java.time.Duration;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.GlobalLoops;
import dev.loopmonitor.loop.netty.MonitoredLoopResources;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.HttpResources;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;

import static org.assertj.core.api.Assertions.assertThat;

/** Reactor Netty 1.2 runs its servers and clients on the timed loops. */
class ReactorNettyTests {

	private static final Duration PATIENCE = Duration.ofSeconds(30);

	private final LoopMonitor monitor = LoopMonitor.builder().build();

	@AfterEach
	void stop() {
		this.monitor.close();
	}

	@Test
	void theGlobalLoopsAreTimedOnTheNativeTransport() {
		try (GlobalLoops claim = GlobalLoops.claim().reportTo(this.monitor)) {
			assertThat(claim.problem()).isNull();
			assertTimed(HttpServer.create(), HttpClient.create(), "reactor-http",
					OS.LINUX.isCurrentOs() ? "epoll" : "nio");
		}
		finally {
			HttpResources.disposeLoopsAndConnectionsLater(Duration.ZERO, PATIENCE).block();
		}
	}

	@Test
	void loopsOfOnesOwnAreTimedOnNio() {
		LoopResources loops = MonitoredLoopResources.create(this.monitor, "own", 2, true);
		try {
			assertTimed(HttpServer.create().runOn(loops, false), HttpClient.newConnection().runOn(loops, false), "own",
					"nio");
		}
		finally {
			loops.disposeLater(Duration.ZERO, PATIENCE).block();
		}
	}

	private void assertTimed(HttpServer server, HttpClient client, String name, String transport) {
		DisposableServer bound = server.host("127.0.0.1")
			.port(0)
			.handle((request, response) -> response.sendString(Mono.just(Thread.currentThread().getName())))
			.bindNow();
		try {
			String thread = client.remoteAddress(bound::address)
				.get()
				.responseSingle((response, body) -> body.asString())
				.block(PATIENCE);
			assertThat(thread).startsWith(name + "-" + transport + "-");
			assertThat(this.monitor.snapshot().groups()).singleElement().satisfies((group) -> {
				assertThat(group.mode()).isEqualTo(GroupSnapshot.Mode.SPANS);
				assertThat(group.loops()).anyMatch((loop) -> loop.name().equals(thread) && !loop.busy().isZero());
			});
		}
		finally {
			bound.disposeNow();
		}
	}

}
