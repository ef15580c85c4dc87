package dev.loopmonitor.autoconfigure.lettuce;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.loopmonitor.autoconfigure.loop.LoopMonitorAutoConfiguration;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.NettyCustomizer;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.data.redis.autoconfigure.ClientResourcesBuilderCustomizer;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class LettuceLoopsAutoConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner().withConfiguration(
			AutoConfigurations.of(LettuceLoopsAutoConfiguration.class, LoopMonitorAutoConfiguration.class));

	@Test
	void probesTheLoopsOfAConnection() {
		this.runner.run(LettuceLoopsAutoConfigurationTests::connectAndAwaitProbe);
	}

	@Test
	void keepsTheApplicationsOwnNettyCustomizer() {
		List<String> calls = new CopyOnWriteArrayList<>();
		NettyCustomizer own = new NettyCustomizer() {

			@Override
			public void afterBootstrapInitialized(Bootstrap bootstrap) {
				calls.add("bootstrap");
			}

			@Override
			public void afterChannelInitialized(Channel channel) {
				calls.add("channel");
			}

		};
		this.runner.withBean(ClientResourcesBuilderCustomizer.class, () -> (builder) -> builder.nettyCustomizer(own))
			.run(LettuceLoopsAutoConfigurationTests::connectAndAwaitProbe);
		assertThat(calls).containsExactly("bootstrap", "channel");
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void leavesABuilderThatItCannotReadAloneAndSaysSo(CapturedOutput output) {
		ClientResources.Builder builder = (ClientResources.Builder) Proxy.newProxyInstance(getClass().getClassLoader(),
				new Class<?>[] { ClientResources.Builder.class }, (proxy, method, arguments) -> {
					throw new AssertionError("The builder was changed by " + method);
				});
		this.runner.run((context) -> context.getBean(ClientResourcesBuilderCustomizer.class).customize(builder));
		assertThat(output).contains("Lettuce's loops are not watched");
	}

	@Test
	void backsOffWhenTheMonitorIsOff() {
		this.runner.withPropertyValues("loopmonitor.enabled=false")
			.run((context) -> assertThat(context).doesNotHaveBean(ClientResourcesBuilderCustomizer.class));
	}

	@Test
	void backsOffWithoutLettuce() {
		this.runner.withClassLoader(new FilteredClassLoader("io.lettuce"))
			.run((context) -> assertThat(context).hasSingleBean(LoopMonitor.class)
				.doesNotHaveBean(ClientResourcesBuilderCustomizer.class));
	}

	/**
	 * Builds the resources as Boot does, and connects to a listener that stays silent.
	 */
	private static void connectAndAwaitProbe(ApplicationContext context) throws IOException {
		ClientResources.Builder builder = ClientResources.builder();
		context.getBeanProvider(ClientResourcesBuilderCustomizer.class)
			.orderedStream()
			.forEach((customizer) -> customizer.customize(builder));
		ClientResources resources = builder.build();
		try (RedisClient client = RedisClient.create(resources);
				ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			server.setSoTimeout(30_000);
			var connecting = client.connectAsync(StringCodec.UTF8,
					RedisURI.create(server.getInetAddress().getHostAddress(), server.getLocalPort()));
			try (Socket peer = server.accept()) {
				assertThat(peer.isConnected()).isTrue();
				await().untilAsserted(() -> assertThat(context.getBean(LoopMonitor.class).snapshot().groups())
					.filteredOn((group) -> group.name().startsWith("lettuce-"))
					.extracting(GroupSnapshot::mode)
					.containsExactly(GroupSnapshot.Mode.PROBE));
			}
			await().until(connecting::isDone);
		}
		finally {
			resources.shutdown().awaitUninterruptibly();
		}
	}

}
