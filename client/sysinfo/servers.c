#include "client/sysinfo/servers.h"

#include "client/fetch/broker_address.h"
#include "proto/ini_lines.h"
#include "proto/nearest.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#define REFUSE(...) (snprintf(error, FIELD_ERROR_SIZE, __VA_ARGS__), false)

/* Each of these returns NULL, or what is wrong with the text. */
typedef const char *checker(const char *text);

static bool has_blank(const char *text)
{
	while ((unsigned char)*text > ' ')
		text++;
	return *text;
}

static const char *check_url(const char *url)
{
	const char *host = strstr(url, "://");

	if ((strncasecmp(url, "http://", 7) != 0 && strncasecmp(url, "https://", 8) != 0) ||
	    strchr("/?#:", host[3]))
		return "must start with http:// or https:// and a host, as in "
		       "http://localhost:9090";
	if (has_blank(url))
		return "has a blank; write that as %20, and put a comment on a line of its own";
	return NULL;
}

static const char *check_server_url(const char *url)
{
	if (!check_url(url) && strpbrk(url, "?#"))
		return "must be the server's address, with no query after it";
	return check_url(url);
}

static const char *check_broker(const char *text)
{
	if (broker_address_parse(&(struct broker_address){ 0 }, text, false))
		return NULL;
	return "must be HOST or HOST:PORT, with mqtts:// before it for TLS; User and Password have "
	       "lines of their own";
}

static const char *check_token(const char *text)
{
	return has_blank(text) ? "has a blank; give only the token, with no word or comment" : NULL;
}

static const char *check_ca_file(const char *path)
{
	return access(path, R_OK)
		       ? "cannot be read; give the whole path of a PEM file that everybody "
			 "may read"
		       : NULL;
}

static const char *check_entity(const char *id)
{
	const char *end = id + strspn(id, "abcdefghijklmnopqrstuvwxyz"
					  "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-");

	return *end || !isalnum((unsigned char)*id) || !strchr(id, '.')
		       ? "must be an entity's id, such as sensor.washer_progress"
		       : NULL;
}

static const char *check_topic(const char *topic)
{
	if (!strncmp(topic, "//", 2))
		return "must stand alone, as in mqtt:home/door; its broker belongs in [mqtt]";
	for (const char *at = topic; (at = strpbrk(at, "+#")); at++)
		if ((at > topic && at[-1] != '/') || (at[1] && (*at == '#' || at[1] != '/')))
			return "may have + or a last # only as a whole level; put a comment on a "
			       "line of its own";
	return NULL;
}

static const struct {
	const char *section;
	const char *keys[SERVER_TEXT_COUNT]; /* NULL for one that it does not take */
	checker *check_server;
	const char *target;
	checker *check_target; /* NULL if it takes any */
	const char *needs;     /* the lines that a field cannot do without */
} sources[SOURCE_COUNT] = {
	[SOURCE_URL] = { "http", { [JOB_CA_FILE] = "CaFile" }, NULL, "URL", check_url },
	[SOURCE_PROMETHEUS] = { "prometheus",
				{ "Url", "User", "Password", "Token", "CaFile" },
				check_server_url,
				.needs = "Url = http://HOST:9090" },
	[SOURCE_HOME_ASSISTANT] = { "homeassistant",
				    { "Url", [JOB_TOKEN] = "Token", "CaFile" },
				    check_server_url,
				    "entity",
				    check_entity,
				    "Url = http://HOST:8123 and Token = a long-lived access "
				    "token" },
	[SOURCE_MQTT] = { "mqtt",
			  { "Broker", "User", "Password", [JOB_CA_FILE] = "CaFile" },
			  check_broker,
			  "topic",
			  check_topic,
			  "Broker = HOST:PORT" },
};

bool servers_find_section(const char *name, enum source *source, char error[FIELD_ERROR_SIZE])
{
	struct nearest nearest = { name };

	for (*source = SOURCE_URL; *source < SOURCE_COUNT; ++*source) {
		if (!strcasecmp(name, sources[*source].section))
			return true;
		nearest_consider(&nearest, sources[*source].section);
	}
	if (nearest.name)
		return REFUSE("unknown section [%.40s]; did you mean [%s], or [page %.40s]?", name,
			      nearest.name, name);
	return REFUSE("unknown section [%.40s]; write [page NAME], [prometheus], [homeassistant], "
		      "[mqtt] or [http]",
		      name);
}

/* A line that is only a token or a password may have an equals sign in it. */
static bool refuse_key(enum source source, const char *key, char *error)
{
	const char *const *keys = sources[source].keys;
	struct nearest nearest = { key };
	size_t length = 0;

	while (isalpha((unsigned char)key[length]))
		length++;
	if (key[length] || length > 12)
		key = "on this line";
	for (int i = 0; i < SERVER_TEXT_COUNT; i++)
		if (keys[i])
			nearest_consider(&nearest, keys[i]);
	if (nearest.name)
		return REFUSE("unknown key %s; did you mean %s?", key, nearest.name);
	snprintf(error, FIELD_ERROR_SIZE,
		 "unknown key %s; a field belongs under [page NAME], and [%s] takes:", key,
		 sources[source].section);
	for (int i = 0; i < SERVER_TEXT_COUNT; i++)
		if (keys[i])
			append_word(error, FIELD_ERROR_SIZE, keys[i]);
	return false;
}

bool servers_take_line(struct servers *servers, enum source source, char *line,
		       char error[FIELD_ERROR_SIZE])
{
	checker *const checks[SERVER_TEXT_COUNT] = {
		sources[source].check_server, [JOB_TOKEN] = check_token, check_ca_file
	};
	const char *const *keys = sources[source].keys;
	char *equals = strchr(line, '=');
	int key = 0;

	if (!equals)
		return REFUSE("write Key = value, or start a comment with #");
	*equals = '\0';
	line = ini_trim(line);
	while (key < SERVER_TEXT_COUNT && !(keys[key] && !strcasecmp(keys[key], line)))
		key++;
	if (key == SERVER_TEXT_COUNT)
		return refuse_key(source, line, error);
	char *value = ini_trim(equals + 1);

	if (key != JOB_PASSWORD)
		value = ini_unquote(value);
	if (!*value)
		return true;
	if (servers->text[source][key])
		return REFUSE("[%s] has its %s already; remove one of the two lines",
			      sources[source].section, keys[key]);
	if (checks[key] && checks[key](value))
		return REFUSE("%s %s", keys[key], checks[key](value));
	servers->text[source][key] = value;
	return true;
}

bool servers_check_field(const struct servers *servers, struct libraries libraries,
			 const struct field *field, char error[FIELD_ERROR_SIZE])
{
	enum source source = field->type->source;
	const char *const *text = servers->text[source];
	const char *target = source == SOURCE_URL ? field->word : field->argument;
	bool is_mqtt = source == SOURCE_MQTT;
	checker *check = sources[source].check_target;

	if (!source)
		return true;
	if (!(is_mqtt ? libraries.has_mosquitto : libraries.has_curl))
		return REFUSE("%s: %s: needs lib%s, and this lcdmux was built without it; install "
			      "%s, and build it again",
			      field->name, field->type->name, is_mqtt ? "mosquitto" : "curl",
			      is_mqtt ? "libmosquitto-dev" : "libcurl4-openssl-dev");
	if (check && check(target))
		return REFUSE("%s: the %s %s", field->name, sources[source].target, check(target));
	if ((sources[source].needs && !text[JOB_SERVER]) ||
	    (source == SOURCE_HOME_ASSISTANT && !text[JOB_TOKEN] && !field->headers))
		return REFUSE("%s: %s: needs a section [%s] in the pages file, with %s",
			      field->name, field->type->name, sources[source].section,
			      sources[source].needs);
	if (text[JOB_PASSWORD] && !text[JOB_USER])
		return REFUSE("%s: [%s] has a Password and no User; add that", field->name,
			      sources[source].section);
	return true;
}
