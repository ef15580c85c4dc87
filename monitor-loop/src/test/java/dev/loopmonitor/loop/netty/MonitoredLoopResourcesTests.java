package dev.loopmonitor.loop.netty;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import dev.loopmonitor.loop.LoopMonitor;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.ServerSocketChannel;
import io.netty.util.concurrent.EventExecutor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;
import reactor.netty.resources.LoopResources;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Holds our loops against Reactor Netty's own, in all that an application can observe.
 */
class MonitoredLoopResourcesTests {

	private final LoopMonitor monitor = LoopMonitor.builder().build();

	@AfterEach
	void close() {
		this.monitor.close();
	}

	@ParameterizedTest
	@CsvSource({ "true,-1,3,true,true", "false,-1,2,false,true", "true,1,2,true,false" })
	void behavesAsTheStockOnesDo(boolean useNative, int selectors, int workers, boolean daemon, boolean colocate)
			throws Exception {
		List<Object> ours = observe(
				MonitoredLoopResources.create(this.monitor, "shop", selectors, workers, daemon, colocate), useNative);
		assertThat(ours)
			.isEqualTo(observe(LoopResources.create("shop", selectors, workers, daemon, colocate), useNative));
		assertThat(this.monitor.snapshot().groups()).hasSize((selectors > 0) ? 2 : 1);
	}

	@Test
	void defaultsAreTheStockOnes() throws Exception {
		assertThat(observe(MonitoredLoopResources.create(this.monitor, "shop"), true))
			.isEqualTo(observe(LoopResources.create("shop"), true));
	}

	private static List<Object> observe(LoopResources loops, boolean useNative) throws Exception {
		List<Object> facts = new ArrayList<>();
		for (EventLoopGroup group : List.of(loops.onServerSelect(useNative), loops.onServer(useNative))) {
			for (EventExecutor loop : group) {
				Thread thread = loop.submit(Thread::currentThread).get();
				facts.add(List.of(thread.getName(), thread.isDaemon(), thread.getPriority(),
						loop.submit(MonitoredLoopResourcesTests::refusesToBlock).get()));
			}
			facts.add(loops.onChannel(ServerSocketChannel.class, group).getClass());
			facts.add(loops.onChannelClass(DatagramChannel.class, group));
		}
		EventLoopGroup client = loops.onClient(useNative);
		EventLoop loop = loops.onServer(useNative).next();
		facts.add(loop.submit(() -> Stream.generate(client::next).limit(2).allMatch(loop::equals)).get());
		facts.add(loops.isDisposed());
		loops.disposeLater(Duration.ZERO, Duration.ofSeconds(30)).block();
		facts.add(List.of(loops.isDisposed(), loop.isTerminated()));
		return facts;
	}

	private static boolean refusesToBlock() {
		try {
			return Mono.delay(Duration.ofMillis(1)).block() == null;
		}
		catch (IllegalStateException ex) {
			return true;
		}
	}

}
