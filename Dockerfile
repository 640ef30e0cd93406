# One image serves the API, the workers and the migrations. See docs/deployment.md.
FROM python:3.11-slim AS build
WORKDIR /source
RUN python -m venv /opt/mudline
COPY . .
# This also builds the pages, with a Node that pip fetches.
RUN /opt/mudline/bin/pip install --no-cache-dir --constraint requirements.txt .

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 mudline && install -d -o mudline /var/cache/mudline
COPY --from=build /opt/mudline /opt/mudline
ENV PATH=/opt/mudline/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    MUDLINE_CACHE_DIR=/var/cache/mudline
USER 10001
WORKDIR /home/mudline
EXPOSE 8000
CMD ["mudline", "serve", "--host", "0.0.0.0", "--port", "8000", "--no-browser"]
