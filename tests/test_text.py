import pickle

from classifier.text import attach_field, field_of, warning


def test_a_message_about_a_field_is_still_a_tuple_of_three():
    plain = warning("code", "text", "文")
    marked = pickle.loads(pickle.dumps(attach_field("wl", plain)))
    assert tuple(marked) == ("warning", "code", "text")
    assert (field_of(marked), field_of(plain)) == ("wl", "")
