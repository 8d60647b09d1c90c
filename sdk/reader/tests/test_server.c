/* The server's half of provisioning, with no audio: against the captures, and against a vault behind a faulty phone. */
#include "sdk/reader/tests/keyring.h"

#include <string.h>

#include "sdk/base/bytes.h"
#include "sdk/frames/messages.h"
#include "sdk/sim/tests/phone.h"

typedef struct bench {
    acr_provision *server;
    acr_envelope request; /* its length is 0 once the run has ended */
    acr_status status;
    acr_provision_report report;
    acr_sim_vault vault;
    unsigned sent[256]; /* by type */
} bench;

static void give(bench *self, const acr_envelope *reply)
{
    uint8_t bytes[ACR_MAX_PROVISION_MESSAGE];
    size_t length = reply ? acr_envelope_write(reply, bytes) : 0;
    self->status = acr_provision_next(self->server, reply ? bytes : NULL, length, bytes, sizeof bytes, &length);
    self->request.length = 0;
    if (length) {
        assert_ok(acr_envelope_read(bytes, length, &self->request));
        self->sent[self->request.message[0]]++;
    }
    assert_ok(acr_provision_get_report(self->server, &self->report));
}

static void begin(bench *self, acr_provision_options options)
{
    memset(self, 0, sizeof *self);
    acr_sim_vault_init(&self->vault, 1);
    assert_ok(acr_provision_open(&options, &self->server, NULL));
    give(self, NULL);
}

static void give_answer(bench *self, const char *hex)
{
    acr_test_bytes bytes = acr_test_hex(hex);
    acr_message answer = {.length = bytes.length};
    memcpy(answer.bytes, bytes.bytes, bytes.length);
    acr_envelope reply = acr_test_phone_reply(&self->request, &answer);
    give(self, &reply);
}

static void give_failure(bench *self, acr_status status)
{
    give(self, &(acr_envelope){ACR_ENVELOPE_REPLY, self->request.number, .status = status});
}

static acr_envelope deliver(bench *self)
{
    return acr_test_phone_deliver(&self->vault, &self->request);
}

/* Relays faithfully up to a request of this type; false if the run ends first. */
static bool run_to(bench *self, uint8_t type)
{
    while (self->request.length && self->request.message[0] != type) {
        acr_envelope reply = deliver(self);
        give(self, &reply);
    }
    return self->request.length;
}

static acr_status finish(bench *self)
{
    run_to(self, 0);
    acr_provision_close(self->server);
    return self->status;
}

typedef struct recording {
    acr_test_table table;
    size_t row;
    const uint8_t *master_key;
} recording;

/* Draws the nonce that ACS's library drew, which the recorded proof gives away. */
static acr_status recorded_nonce(void *context, uint8_t *bytes, size_t length)
{
    const recording *tape = context;
    acr_message proof = acr_test_message_of(tape->table.cells[tape->row + 1][1]);
    acr_auth auth;
    assert_ok(acr_auth_take_challenge(&auth, tape->master_key, proof.bytes + 1));
    memcpy(bytes, auth.reader_nonce, length);
    return ACR_OK;
}

/* Expects the next recorded requests to the byte, and gives the recorded answers. */
static void play(bench *self, recording *tape, size_t exchanges)
{
    while (exchanges--) {
        acr_message expected = acr_test_message_of(tape->table.cells[tape->row++][1]);
        acr_message answer = acr_test_message_of(tape->table.cells[tape->row++][1]);
        assert_int_equal(self->request.length, expected.length);
        assert_memory_equal(self->request.message, expected.bytes, expected.length);
        acr_envelope reply = acr_test_phone_reply(&self->request, &answer);
        give(self, &reply);
    }
}

static void begin_recorded(bench *self, acr_provision_options options, recording *tape)
{
    tape->master_key = acr_test_zero_key;
    options.random = recorded_nonce;
    options.random_context = tape;
    begin(self, options);
}

TEST(aes_key_custom_id_and_master_key_are_sent_as_the_vendors_library_sends_them)
{
    recording tape = {.row = 4};
    acr_test_table_load("captures/provision-aes.tsv", &tape.table);
    acr_provision_options options = acr_test_all_steps();
    options.bdk = options.ksn = NULL;
    options.dukpt = ACR_SWITCH_KEEP;
    options.track_options = 0;
    options.custom_id = (const uint8_t *)"TILL-00042";
    bench self;
    begin_recorded(&self, options, &tape);
    play(&self, &tape, 4);
    give_answer(&self, "90 54494C4C2D3030303432");
    tape.master_key = acr_test_master_key;
    play(&self, &tape, 3);
    assert_int_equal(self.request.length, 0);
    assert_int_equal(self.report.master_key_held, ACR_HELD_NEW);
    assert_ok(finish(&self));
}

TEST(dukpt_and_track_options_are_sent_as_the_vendors_library_sends_them)
{
    recording tape = {.row = 0};
    acr_test_table_load("captures/provision-dukpt.tsv", &tape.table);
    acr_provision_options options = acr_test_all_steps();
    options.aes_key = options.custom_id = options.new_master_key = NULL;
    options.track_options = 0x0F;
    bench self;
    begin_recorded(&self, options, &tape);
    play(&self, &tape, 4);
    give_answer(&self, "95 5A 01 5A FF");
    play(&self, &tape, 1);
    give_answer(&self, "91 5A");
    assert_int_equal(self.request.length, 0);
    assert_ok(finish(&self));
}

static void relay_with_faults(bench *self, uint64_t *seed)
{
    enum { LOSE_REQUEST, LOSE_ANSWER, LOSE_REPLY, SLEEP, UNNOTICED_RESET, DEAD, FAITHFUL };
    uint32_t fault = acr_test_random(seed, 3 * FAITHFUL);
    if (fault == SLEEP || fault == UNNOTICED_RESET)
        acr_sim_vault_end_session(&self->vault);
    if (fault == LOSE_REQUEST || fault == DEAD) {
        give_failure(self, fault == DEAD ? ACR_ERR_NO_ANSWER : ACR_ERR_OUTCOME_UNKNOWN);
    } else if (fault == SLEEP && self->request.session) {
        give_failure(self, ACR_ERR_SESSION_ENDED);
    } else {
        acr_envelope reply = deliver(self);
        if (fault == LOSE_ANSWER)
            give_failure(self, ACR_ERR_OUTCOME_UNKNOWN);
        else
            give(self, fault == LOSE_REPLY ? NULL : &reply);
    }
}

TEST(under_any_mix_of_faults_the_report_is_true_at_every_moment)
{
    uint64_t seed = 1;
    unsigned completed = 0, failed = 0;
    for (unsigned round = 0; round < 3000; round++) {
        acr_provision_options options = acr_test_all_steps();
        options.attempts = 1 + round % ACR_MAX_PROVISION_ATTEMPTS;
        bench self;
        for (begin(&self, options); self.request.length; acr_test_assert_report_is_true(&self.report, &self.vault))
            relay_with_faults(&self, &seed);
        assert_int_equal(self.status == ACR_OK, self.report.new_master_key == ACR_OUTCOME_DONE);
        ++*(finish(&self) == ACR_OK ? &completed : &failed);
    }
    assert_true(completed > 300 && failed > 300);
}

TEST(a_wrong_master_key_changes_nothing_and_the_other_key_is_tried)
{
    const uint8_t *actual[] = {acr_test_bdk, acr_test_master_key};
    for (size_t i = 0; i < ACR_COUNT(actual); i++) {
        bench self;
        begin(&self, acr_test_all_steps());
        memcpy(self.vault.memory.master_key, actual[i], ACR_KEY_SIZE);
        assert_status(finish(&self), ACR_ERR_WRONG_MASTER_KEY);
        assert_int_equal(self.report.master_key_held, i ? ACR_HELD_NEW : ACR_HELD_OTHER);
        assert_int_equal(self.sent[ACR_ASK_SET_AES_KEY], 0);
    }
}

TEST(a_replayed_run_is_a_forgery)
{
    bench first, second;
    begin(&first, acr_test_all_steps());
    begin(&second, acr_test_all_steps());
    for (int i = 0; i < 2; i++) {
        acr_envelope reply = deliver(&first);
        give(&first, &reply);
        give(&second, &reply);
    }
    assert_int_equal(second.report.master_key_held, ACR_HELD_UNKNOWN);
    assert_status(finish(&second), ACR_ERR_FORGED_ANSWER);
    assert_ok(finish(&first));
}

TEST(a_forged_result_does_not_decide_which_master_key_holds)
{
    bench self;
    begin(&self, acr_test_all_steps());
    while (run_to(&self, ACR_ASK_SET_MASTER_KEY))
        give_answer(&self, "82 00");
    assert_status(finish(&self), ACR_ERR_READ_BACK);
    assert_int_equal(self.report.master_key_held, ACR_HELD_OLD);

    begin(&self, acr_test_all_steps());
    run_to(&self, ACR_ASK_SET_MASTER_KEY);
    deliver(&self);
    give_answer(&self, "82 F8");
    assert_ok(finish(&self));
    assert_int_equal(self.report.master_key_held, ACR_HELD_NEW);
}

TEST(a_reader_that_falls_silent_after_the_master_key_leaves_it_unknown)
{
    bench self;
    begin(&self, acr_test_all_steps());
    run_to(&self, ACR_ASK_SET_MASTER_KEY);
    give_answer(&self, "82 00");
    while (self.request.length)
        give_failure(&self, ACR_ERR_NO_ANSWER);
    assert_status(finish(&self), ACR_ERR_OUTCOME_UNKNOWN);
    assert_int_equal(self.report.master_key_held, ACR_HELD_UNKNOWN);
    assert_int_equal(self.report.new_master_key, ACR_OUTCOME_UNKNOWN);
}

TEST(a_dukpt_key_is_sent_again_only_while_no_swipe_can_have_used_it)
{
    for (uint8_t on = 0; on <= 1; on++) {
        bench self;
        begin(&self, acr_test_all_steps());
        self.vault.memory.dukpt_on = on;
        run_to(&self, ACR_ASK_INIT_DUKPT);
        deliver(&self);
        give(&self, NULL);
        assert_status(finish(&self), on ? ACR_ERR_OUTCOME_UNKNOWN : ACR_OK);
        assert_int_equal(self.sent[ACR_ASK_INIT_DUKPT], 2 - on);
        assert_int_equal(self.report.dukpt_key, on ? ACR_OUTCOME_UNKNOWN : ACR_OUTCOME_DONE);
    }
}

TEST(a_setting_may_show_only_after_a_sleep_but_must_show)
{
    for (int shows = 0; shows <= 1; shows++) {
        bench self;
        begin(&self, acr_test_all_steps());
        run_to(&self, ACR_ASK_CUSTOM_ID);
        give_answer(&self, "90 00000000000000000000");
        assert_int_equal(self.request.kind, ACR_ENVELOPE_REQUEST_AFTER_SLEEP);
        if (!shows)
            give_answer(&self, "90 00000000000000000000");
        assert_status(finish(&self), shows ? ACR_OK : ACR_ERR_READ_BACK);
        assert_int_equal(self.report.custom_id, shows ? ACR_OUTCOME_DONE : ACR_OUTCOME_NOT_DONE);
    }
}

TEST(dukpt_without_a_key_is_refused_before_anything_changes)
{
    acr_provision_options options = acr_test_all_steps();
    options.bdk = options.ksn = NULL;
    bench self;
    begin(&self, options);
    assert_status(finish(&self), ACR_ERR_DUKPT_NOT_READY);
    assert_int_equal(self.report.dukpt, ACR_OUTCOME_NOT_DONE);
    assert_int_equal(self.sent[ACR_ASK_SET_AES_KEY], 0);
}

TEST(a_stale_or_malformed_reply_changes_nothing)
{
    bench self;
    begin(&self, acr_test_all_steps());
    acr_envelope stale = deliver(&self);
    give(&self, &stale);
    const acr_envelope open = self.request;
    give(&self, &stale);
    assert_status(self.status, ACR_ERR_STATE);
    give(&self, &open);
    assert_status(self.status, ACR_ERR_FORMAT);
    uint8_t bytes[ACR_MAX_PROVISION_MESSAGE] = {'R', 2};
    size_t length;
    assert_status(acr_provision_next(self.server, bytes, 12, bytes, sizeof bytes, &length), ACR_ERR_VERSION);
    assert_status(acr_provision_next(self.server, NULL, 0, bytes, sizeof bytes - 1, &length), ACR_ERR_BUFFER);
    self.request = open;
    assert_ok(finish(&self));
    assert_int_equal(self.sent[ACR_ASK_CHALLENGE], 2);
}

static acr_status no_entropy(void *context, uint8_t *bytes, size_t length)
{
    (void)context;
    memset(bytes, 0, length);
    return ACR_ERR_IO;
}

TEST(without_random_numbers_there_is_no_session)
{
    acr_provision_options options = acr_test_all_steps();
    options.random = no_entropy;
    bench self;
    begin(&self, options);
    assert_status(finish(&self), ACR_ERR_RANDOM);
    assert_int_equal(self.sent[ACR_ASK_AUTHENTICATE], 0);
}

TEST(each_bad_option_is_named)
{
    static const char *const named[] = {"master key",    "not both", "needs the reader's initial KSN",
                                        "A KSN needs",   "counter",  "switch",
                                        "track options", "attempts", "size"};
    acr_provision_options bad[ACR_COUNT(named)];
    for (size_t i = 0; i < ACR_COUNT(bad); i++)
        bad[i] = acr_test_all_steps();
    bad[0].master_key = NULL;
    bad[1].ipek = acr_test_ipek;
    bad[2].ksn = NULL;
    bad[3].bdk = NULL;
    bad[4].ksn = acr_test_bdk;
    bad[5].dukpt = (acr_switch)3;
    bad[6].track_options = 0x10;
    bad[7].attempts = ACR_MAX_PROVISION_ATTEMPTS + 1;
    bad[8].size = 0;
    for (size_t i = 0; i < ACR_COUNT(bad); i++) {
        acr_provision *server;
        acr_detail detail;
        assert_status(acr_provision_open(&bad[i], &server, &detail), ACR_ERR_ARG);
        assert_null(server);
        assert_non_null(strstr(detail.text, named[i]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(aes_key_custom_id_and_master_key_are_sent_as_the_vendors_library_sends_them),
        cmocka_unit_test(dukpt_and_track_options_are_sent_as_the_vendors_library_sends_them),
        cmocka_unit_test(under_any_mix_of_faults_the_report_is_true_at_every_moment),
        cmocka_unit_test(a_wrong_master_key_changes_nothing_and_the_other_key_is_tried),
        cmocka_unit_test(a_replayed_run_is_a_forgery),
        cmocka_unit_test(a_forged_result_does_not_decide_which_master_key_holds),
        cmocka_unit_test(a_reader_that_falls_silent_after_the_master_key_leaves_it_unknown),
        cmocka_unit_test(a_dukpt_key_is_sent_again_only_while_no_swipe_can_have_used_it),
        cmocka_unit_test(a_setting_may_show_only_after_a_sleep_but_must_show),
        cmocka_unit_test(dukpt_without_a_key_is_refused_before_anything_changes),
        cmocka_unit_test(a_stale_or_malformed_reply_changes_nothing),
        cmocka_unit_test(without_random_numbers_there_is_no_session),
        cmocka_unit_test(each_bad_option_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
