#include "client/fetch/download.h"

#include "client/whole_text.h"

#include <stdlib.h>
#include <string.h>

#define MAX_REDIRECTS 5
#define MAX_IDLE_S 5L /* so that the connections that a stall has called for are closed again */
#define MAX_HEADER_KIB 32
/* Each reply may always have the first size. Beyond that they share the second. */
#define SMALL_REPLY ((size_t)16 * 1024)
#define MAX_LARGE_MIB 4

#define SET_FAILURE(download, ...) \
	snprintf((download)->failure, sizeof((download)->failure), __VA_ARGS__)

struct download {
	struct downloader *downloader;
	const struct fetch_job *job;
	download_done_fn *done;
	void *context;

	struct event *deadline;
	int redirects;
	bool has_left_server; /* so it sends no secrets */
	bool is_resolving;
	char failure[240];

	/* Of the present request. */
	CURL *easy;
	struct curl_slist *headers;
	struct whole_text body;
	size_t header_bytes;
};

static size_t large_part(size_t size)
{
	return size > SMALL_REPLY ? size - SMALL_REPLY : 0;
}

static size_t take_header(char *bytes, size_t one, size_t count, void *context)
{
	struct download *download = context;

	if ((download->header_bytes += count) <= MAX_HEADER_KIB * (size_t)1024)
		return count;
	SET_FAILURE(download, "the reply's headers are larger than %d KiB", MAX_HEADER_KIB);
	return 0;
}

static size_t take_body(char *bytes, size_t one, size_t count, void *context)
{
	struct download *download = context;
	size_t *shared = &download->downloader->large_bytes, size = download->body.size;
	size_t growth = large_part(size + count) - large_part(size);

	if (size + count > MAX_WHOLE_TEXT) {
		SET_FAILURE(download, "the reply is larger than " MAX_WHOLE_TEXT_WORDS);
		return 0;
	}
	if (*shared + growth > MAX_LARGE_MIB * MIB ||
	    !whole_text_add(&download->body, bytes, count)) {
		SET_FAILURE(download,
			    "the replies that are coming in take more than %d MiB together",
			    MAX_LARGE_MIB);
		return 0;
	}
	*shared += growth;
	return count;
}

static int note_look_up(void *resolver, void *reserved, void *context)
{
	((struct download *)context)->is_resolving = true;
	return 0;
}

static int note_socket(void *context, curl_socket_t fd, curlsocktype purpose)
{
	((struct download *)context)->is_resolving = false;
	return CURL_SOCKOPT_OK;
}

static bool add_secrets(struct download *download)
{
	const char *const *text = download->job->text;

	for (const char *at = text[JOB_HEADERS]; at && *at; at = strchr(at, '\n') + 1) {
		char *header = strndup(at, strcspn(at, "\n"));
		struct curl_slist *longer =
			header ? curl_slist_append(download->headers, header) : NULL;

		free(header);
		if (!longer)
			return false;
		download->headers = longer;
	}
	curl_easy_setopt(download->easy, CURLOPT_HTTPHEADER, download->headers);
	if (text[JOB_TOKEN]) {
		curl_easy_setopt(download->easy, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
		curl_easy_setopt(download->easy, CURLOPT_XOAUTH2_BEARER, text[JOB_TOKEN]);
	} else if (text[JOB_USER]) {
		curl_easy_setopt(download->easy, CURLOPT_USERNAME, text[JOB_USER]);
		curl_easy_setopt(download->easy, CURLOPT_PASSWORD, text[JOB_PASSWORD]);
	}
	return true;
}

/*
 * Where libcurl has both a bundle and a folder of the system's authorities, it loads the whole
 * bundle for each connection, which takes a megabyte. From the folder it loads only what it needs.
 */
static void choose_authorities(CURL *easy, const char *ca_file)
{
	char *folder = NULL;

#if LIBCURL_VERSION_NUM >= 0x075400
	curl_easy_getinfo(easy, CURLINFO_CAPATH, &folder);
#endif
	if (ca_file || folder)
		curl_easy_setopt(easy, CURLOPT_CAINFO, ca_file);
	if (ca_file)
		curl_easy_setopt(easy, CURLOPT_CAPATH, NULL);
}

/* With HTTP/2, one connection that has died would hold up every request to its server. */
static bool send_request(struct download *download, const char *url)
{
	CURL *easy = download->easy = curl_easy_init();

	if (!easy || curl_easy_setopt(easy, CURLOPT_URL, url))
		return false;
	curl_easy_setopt(easy, CURLOPT_PRIVATE, download);
	curl_easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
	curl_easy_setopt(easy, CURLOPT_USERAGENT, "lcdmux/" PACKAGE_VERSION);
	curl_easy_setopt(easy, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
	curl_easy_setopt(easy, CURLOPT_MAXAGE_CONN, MAX_IDLE_S);
	curl_easy_setopt(easy, CURLOPT_BUFFERSIZE, 4096L);
	curl_easy_setopt(easy, CURLOPT_WRITEFUNCTION, take_body);
	curl_easy_setopt(easy, CURLOPT_WRITEDATA, download);
	curl_easy_setopt(easy, CURLOPT_HEADERFUNCTION, take_header);
	curl_easy_setopt(easy, CURLOPT_HEADERDATA, download);
	curl_easy_setopt(easy, CURLOPT_RESOLVER_START_FUNCTION, note_look_up);
	curl_easy_setopt(easy, CURLOPT_RESOLVER_START_DATA, download);
	curl_easy_setopt(easy, CURLOPT_SOCKOPTFUNCTION, note_socket);
	curl_easy_setopt(easy, CURLOPT_SOCKOPTDATA, download);
	choose_authorities(easy, download->job->text[JOB_CA_FILE]);
	return (download->has_left_server || add_secrets(download)) &&
	       !curl_multi_add_handle(download->downloader->loop.multi, easy);
}

static void end_request(struct download *download)
{
	if (download->easy)
		curl_multi_remove_handle(download->downloader->loop.multi, download->easy);
	curl_easy_cleanup(download->easy);
	curl_slist_free_all(download->headers);
	download->downloader->large_bytes -= large_part(download->body.size);
	whole_text_clear(&download->body);
	download->headers = NULL;
	download->header_bytes = 0;
}

static void download_free(struct download *download)
{
	end_request(download);
	if (download->deadline)
		event_free(download->deadline);
	free(download);
}

static void fail(struct download *download, bool may_pass)
{
	download->done(download->context,
		       &(struct download_result){ NULL, download->failure, may_pass });
	download_free(download);
}

/* libcurl cannot give up a look-up without waiting for it, which would stop all the others. */
static void run_out_of_time(evutil_socket_t fd, short events, void *context)
{
	struct download *download = context;

	SET_FAILURE(download, "%s within %d s",
		    download->is_resolving ? "the server's name was not resolved"
					   : "no whole reply came",
		    FETCH_TIMEOUT_S);
	if (!download->is_resolving) {
		fail(download, true);
		return;
	}
	timer_start(download->deadline, FETCH_TIMEOUT_S * 1000LL);
	download->done(download->context,
		       &(struct download_result){ NULL, download->failure, .goes_on = true });
}

struct origin {
	char scheme[8], host[256], port[8];
};

static bool copy_part(CURLU *url, CURLUPart part, char *copy, size_t size)
{
	char *text = NULL;
	bool fits = !curl_url_get(url, part, &text, CURLU_DEFAULT_PORT) &&
		    (size_t)snprintf(copy, size, "%s", text) < size;

	curl_free(text);
	return fits;
}

static bool find_origin(const char *text, struct origin *origin)
{
	CURLU *url = curl_url();
	bool is_valid = url && text && !curl_url_set(url, CURLUPART_URL, text, 0) &&
			copy_part(url, CURLUPART_SCHEME, origin->scheme, sizeof(origin->scheme)) &&
			copy_part(url, CURLUPART_HOST, origin->host, sizeof(origin->host)) &&
			copy_part(url, CURLUPART_PORT, origin->port, sizeof(origin->port));

	curl_url_cleanup(url);
	return is_valid;
}

/* Another port is another server, except for the usual step up to HTTPS. */
static bool is_same_server(const struct origin *from, const struct origin *to)
{
	return !strcasecmp(from->host, to->host) &&
	       (!strcmp(from->port, to->port) ||
		(!strcmp(from->port, "80") && !strcmp(to->port, "443") &&
		 !strcasecmp(to->scheme, "https")));
}

/* libcurl could follow it, but would send any header except two along to another host. */
static void follow_redirect(struct download *download, const char *location)
{
	struct origin from, to;
	char *old = NULL, *url = NULL;

	curl_easy_getinfo(download->easy, CURLINFO_EFFECTIVE_URL, &old);
	if (++download->redirects > MAX_REDIRECTS) {
		SET_FAILURE(download, "it is redirected more than %d times", MAX_REDIRECTS);
	} else if (!find_origin(old, &from) || !find_origin(location, &to) ||
		   (strcasecmp(to.scheme, "https") != 0 && strcasecmp(to.scheme, "http") != 0)) {
		SET_FAILURE(download, "it is redirected to something that is not HTTP");
	} else if (strcasecmp(to.scheme, "https") != 0 && !strcasecmp(from.scheme, "https")) {
		SET_FAILURE(download, "it is redirected from HTTPS to plain HTTP");
	} else {
		download->has_left_server |= !is_same_server(&from, &to);
		url = strdup(location);
		end_request(download);
		if (!send_request(download, url))
			SET_FAILURE(download, "out of memory");
		free(url);
	}
	if (*download->failure)
		fail(download, false);
}

/* libcurl's detailed messages are left out, as some quote the URL or the reply. */
static void explain(struct download *download, CURLcode result)
{
	long error = 0;

	curl_easy_getinfo(download->easy, CURLINFO_OS_ERRNO, &error);
	if (result == CURLE_PEER_FAILED_VERIFICATION)
		SET_FAILURE(download,
			    "the server's TLS certificate is not trusted, has expired or is for "
			    "another name; CaFile names an authority of your own");
	else if (result == CURLE_UNSUPPORTED_PROTOCOL || result == CURLE_WEIRD_SERVER_REPLY)
		SET_FAILURE(download, "what answers there is not HTTP; check the port");
	else if (result == CURLE_COULDNT_CONNECT && error)
		SET_FAILURE(download, "cannot connect to the server: %s", strerror((int)error));
	else
		SET_FAILURE(download, "%s", curl_easy_strerror(result));
}

static void take_result(void *context, CURLcode result)
{
	struct download *download = context;
	char *location = NULL, *content_type = NULL;
	long status = 0;
	struct reply reply;

	if (result) {
		bool is_too_large = result == CURLE_WRITE_ERROR;

		if (!is_too_large)
			explain(download, result);
		fail(download, !is_too_large);
		return;
	}
	*download->failure = '\0';
	curl_easy_getinfo(download->easy, CURLINFO_REDIRECT_URL, &location);
	if (location) {
		follow_redirect(download, location);
		return;
	}
	curl_easy_getinfo(download->easy, CURLINFO_RESPONSE_CODE, &status);
	curl_easy_getinfo(download->easy, CURLINFO_CONTENT_TYPE, &content_type);
	reply_init(&reply, (int)status, content_type, download->body.bytes, download->body.size);
	download->done(
		download->context,
		&(struct download_result){ &reply, .may_pass = status >= 502 && status <= 504 });
	reply_clear(&reply);
	download_free(download);
}

bool downloader_init(struct downloader *downloader, int max_idle_connections)
{
	*downloader = (struct downloader){ 0 };
	return curl_loop_init(&downloader->loop, take_result) &&
	       !curl_multi_setopt(downloader->loop.multi, CURLMOPT_MAXCONNECTS,
				  (long)max_idle_connections);
}

bool download_start(struct downloader *downloader, const char *url, const struct fetch_job *job,
		    download_done_fn *done, void *context)
{
	struct download *download = malloc(sizeof(*download));

	if (!download)
		return false;
	*download = (struct download){ downloader, job, done, context };
	download->deadline = evtimer_new(downloader->loop.base, run_out_of_time, download);
	if (!download->deadline || !send_request(download, url)) {
		download_free(download);
		return false;
	}
	timer_start(download->deadline, FETCH_TIMEOUT_S * 1000LL);
	return true;
}
