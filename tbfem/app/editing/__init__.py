"""The forms and the text, which both edit one model file."""
