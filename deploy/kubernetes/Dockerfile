# Copy this beside your fitness.ts, and add what your simulator needs.
FROM fitzroy:0.1.0
COPY --chown=1000:1000 . /work
