/*
 * One connection to the broker. libmosquitto blocks while it looks up a name and connects, and
 * allocates a packet of any size. So it has a process to itself, with a limit of time and of
 * memory, and the process ends with the connection.
 */
#include "client/fetch/broker_address.h"
#include "client/fetch/reply.h"
#include "client/whole_text.h"

#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#define KEEP_ALIVE_S 10
#define MAX_PACKET (4 * MIB)
#define MAX_GROWTH (14 * MIB) /* a packet and its copy, or a message and its JSON */
#define SUBSCRIPTION_REFUSED 0x80

#define TEXT_OF(number) #number
#define SECONDS(number) TEXT_OF(number) " s"

struct subscription {
	int message_id; /* of the request for it */
	bool has_value;
};

struct broker {
	const struct fetch_job *jobs;
	struct subscription *subscriptions; /* one for each job */
	int count;
	struct broker_address address;

	bool is_reached, is_accepted;
	int refusal; /* the broker's reason code, or 0 */
};

static void give_up(int number)
{
	static const struct fetch_report report = {
		ALL_JOBS, .failure = "the broker did not answer within " SECONDS(
				  FETCH_TIMEOUT_S) "; check Broker in [mqtt]"
	};

	fetch_report_send(&report); /* NOLINT(bugprone-signal-handler,cert-sig30-c): only write() */
	_exit(EXIT_FAILURE);
}

/* Under a sanitizer the process starts far above any such limit, and gets none. */
static void limit_memory(void)
{
	FILE *file = fopen("/proc/self/status", "re");
	char line[256];
	rlim_t used = 0;

	while (file && fgets(line, sizeof(line), file))
		if (!strncmp(line, "VmData:", strlen("VmData:")))
			used = strtoull(line + strlen("VmData:"), NULL, 10) * 1024;
	if (file)
		fclose(file);
	if (used < 4 * MAX_GROWTH)
		setrlimit(RLIMIT_DATA, &(struct rlimit){ used + MAX_GROWTH, used + MAX_GROWTH });
}

static const char *topic_of(const struct broker *broker, int index)
{
	return broker->jobs[index].text[JOB_TARGET];
}

static void fail_job(const struct broker *broker, int index, const char *failure)
{
	struct fetch_report report = { broker->jobs[index].id };

	REPORT_FAILURE(&report, "%s", failure);
	fetch_report_send(&report);
}

static void take_connack(struct mosquitto *client, void *context, int code)
{
	struct broker *broker = context;

	if ((broker->refusal = code))
		return;
	alarm(0);
	broker->is_accepted = true;
	for (int i = 0; i < broker->count; i++) {
		int *id = &broker->subscriptions[i].message_id, first = 0;

		while (strcmp(topic_of(broker, first), topic_of(broker, i)) != 0)
			first++;
		if (first < i && broker->subscriptions[first].message_id)
			*id = broker->subscriptions[first].message_id;
		else if (mosquitto_subscribe(client, id, topic_of(broker, i), 0))
			fail_job(broker, i, "the topic has a character that MQTT does not allow");
	}
}

static void take_suback(struct mosquitto *client, void *context, int id, int count,
			const int *codes)
{
	const struct broker *broker = context;

	for (int i = 0; count && *codes >= SUBSCRIPTION_REFUSED && i < broker->count; i++)
		if (broker->subscriptions[i].message_id == id)
			fail_job(broker, i, "the broker does not let this user read the topic");
}

/* Many devices send only the members that have changed. One that has never come may be misspelt. */
static void report_message(struct broker *broker, int index, struct reply *reply)
{
	struct subscription *subscription = &broker->subscriptions[index];
	struct fetch_report report;

	if (reply_read(reply, &broker->jobs[index], &report))
		subscription->has_value |= !*report.failure;
	else if (subscription->has_value)
		return;
	fetch_report_send(&report);
}

static void take_message(struct mosquitto *client, void *context,
			 const struct mosquitto_message *message)
{
	struct broker *broker = context;
	size_t size = (size_t)message->payloadlen;
	bool is_too_large = size > MAX_WHOLE_TEXT, matches;
	struct reply reply;

	reply_init(&reply, HTTP_SUCCESS, NULL, message->payload, is_too_large ? 0 : size);
	for (int i = 0; i < broker->count; i++) {
		if (mosquitto_topic_matches_sub(topic_of(broker, i), message->topic, &matches) ||
		    !matches)
			continue;
		if (is_too_large)
			fail_job(broker, i, "the message is larger than " MAX_WHOLE_TEXT_WORDS);
		else
			report_message(broker, i, &reply);
	}
	reply_clear(&reply);
}

static int configure(struct mosquitto *client, const struct broker *broker, int version)
{
	const char *const *text = broker->jobs->text;
	int result = mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, version);

	mosquitto_connect_callback_set(client, take_connack);
	mosquitto_subscribe_callback_set(client, take_suback);
	mosquitto_message_callback_set(client, take_message);
	if (!result && text[JOB_USER])
		result = mosquitto_username_pw_set(client, text[JOB_USER], text[JOB_PASSWORD]);
	if (result || !broker->address.uses_tls)
		return result;
	if (!text[JOB_CA_FILE])
		return mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
	return mosquitto_tls_set(client, text[JOB_CA_FILE], NULL, NULL, NULL, NULL) ? MOSQ_ERR_TLS
										    : 0;
}

/* libmosquitto 2.0.11 would go on with a TLS handshake on such a socket, in a busy loop. */
static bool has_hung_up(int fd)
{
	int waiting = 0;

	return poll(&(struct pollfd){ fd, POLLRDHUP }, 1, 0) > 0 &&
	       !ioctl(fd, FIONREAD, &waiting) && !waiting;
}

/*
 * After a ping Linux delays its ACKs, and a broker that uses Nagle's algorithm, as Mosquitto does,
 * would hold its next message back for 40 ms.
 */
static void acknowledge_at_once(int fd)
{
	setsockopt(fd, IPPROTO_TCP, TCP_QUICKACK, &(int){ 1 }, sizeof(int));
}

/* Returns libmosquitto's code for why the connection has ended, and leaves errno as that did. */
static int converse(struct broker *broker, int version)
{
	mosquitto_property *properties = NULL;
	unsigned long long number = (unsigned long long)getpid();
	char id[24];

	if (getrandom(&number, sizeof(number), GRND_NONBLOCK) < 0)
		number ^= (unsigned long long)time(NULL) << 24;
	snprintf(id, sizeof(id), "lcdmux%016llx", number);
	struct mosquitto *client = mosquitto_new(id, true, broker);
	int result = client ? configure(client, broker, version) : MOSQ_ERR_NOMEM;

	if (version == MQTT_PROTOCOL_V5)
		mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
					     MAX_PACKET);
	if (!result)
		result = mosquitto_connect_bind_v5(client, broker->address.host,
						   broker->address.port, KEEP_ALIVE_S, NULL,
						   properties);
	broker->is_reached = !result;
	broker->refusal = 0;
	while (!result && !(result = mosquitto_loop(client, KEEP_ALIVE_S * 1000 / 2, 1))) {
		acknowledge_at_once(mosquitto_socket(client));
		if (!broker->is_accepted && has_hung_up(mosquitto_socket(client)))
			result = MOSQ_ERR_CONN_LOST;
	}
	int error = errno;

	mosquitto_property_free_all(&properties);
	mosquitto_destroy(client);
	errno = error;
	return result;
}

static void explain(const struct broker *broker, int result, struct fetch_report *report)
{
	const char *reason =
		result == MOSQ_ERR_ERRNO ? strerror(errno) : mosquitto_strerror(result);
	int refusal = broker->refusal;

	if (refusal == CONNACK_REFUSED_BAD_USERNAME_PASSWORD ||
	    refusal == CONNACK_REFUSED_NOT_AUTHORIZED ||
	    refusal == MQTT_RC_BAD_USERNAME_OR_PASSWORD || refusal == MQTT_RC_NOT_AUTHORIZED)
		REPORT_FAILURE(report, "the broker refused the login; check User and Password in "
				       "[mqtt]");
	else if (refusal)
		REPORT_FAILURE(report, "the broker refused the connection: %s",
			       refusal < MQTT_RC_UNSPECIFIED ? mosquitto_connack_string(refusal)
							     : mosquitto_reason_string(refusal));
	else if (result == MOSQ_ERR_NOMEM)
		REPORT_FAILURE(
			report,
			"the broker sent a packet that is far larger than " MAX_WHOLE_TEXT_WORDS);
	else if (broker->is_accepted)
		REPORT_FAILURE(report, "the broker has gone away, or stopped answering");
	else if (result == MOSQ_ERR_EAI)
		REPORT_FAILURE(report, "cannot resolve the broker's name; check Broker in [mqtt]");
	else if (result == MOSQ_ERR_TLS || (broker->address.uses_tls && broker->is_reached))
		REPORT_FAILURE(
			report,
			"TLS with the broker failed; check the port, that its certificate is "
			"for the name in Broker, and that CaFile has its authority");
	else if (broker->is_reached)
		REPORT_FAILURE(report, "what answers there is not plain MQTT; check the port, and "
				       "write mqtts:// before Broker if it needs TLS");
	else
		REPORT_FAILURE(report, "cannot connect to the broker: %s", reason);
}

/* MQTT 5 comes first, since only there a broker can be told to keep huge messages to itself. */
void mqtt_serve(const struct fetch_job *jobs, int count)
{
	struct broker broker = { jobs, calloc((size_t)count, sizeof(struct subscription)), count };
	struct fetch_report report = { ALL_JOBS, .failure = "out of memory" };

	signal(SIGALRM, give_up);
	alarm(FETCH_TIMEOUT_S);
	limit_memory();
	if (broker.subscriptions && !mosquitto_lib_init() && jobs->text[JOB_SERVER] &&
	    broker_address_parse(&broker.address, jobs->text[JOB_SERVER],
				 jobs->text[JOB_CA_FILE])) {
		int result = converse(&broker, MQTT_PROTOCOL_V5);

		if (broker.is_reached && !broker.is_accepted &&
		    (!broker.refusal || broker.refusal == CONNACK_REFUSED_PROTOCOL_VERSION ||
		     broker.refusal == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION))
			result = converse(&broker, MQTT_PROTOCOL_V311);
		explain(&broker, result, &report);
	}
	fetch_report_send(&report);
	free(broker.subscriptions);
}
