# `make study` repeats the comparison of docs/formulations.md and redraws its
# profiles. The runs are kept in bin/study, and an interrupted study resumes
# from there; delete that folder to start afresh.

STUDY := bin/tourcut bench --threads 1 --no-first-tour

.PHONY: study
study: build
	mkdir -p bin/study
	$(STUDY) --methods loop,mtz,mtz-lazy,mtz-indicator,gg --cities 12,16,20 --count 10 --time-limit 5 --shift 0.1 \
		-o bin/study/compact.csv --plot docs/study-compact.svg --title "Five formulations, 12 to 20 cities"
	$(STUDY) --methods loop,callback,callback-fractional --cities 80,110,140 --count 6 --time-limit 10 --shift 0.1 \
		-o bin/study/callbacks.csv --plot docs/study-callbacks.svg --title "The loop and the callbacks, 80 to 140 cities"
